// Every exported name that c861611 generates for description.json, with its type or
// value. It prints the message that is given in hex, so that each field shows its meaning.
package main

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"time"
)

type message interface {
	MarshalBinary() ([]byte, error)
	AppendBinary([]byte) ([]byte, error)
	UnmarshalBinary([]byte) error
	UnmarshalLimited([]byte, Limits) error
}

var _ string = MediaType
var _ error = &Error{Kind: "", Offset: 0, Path: []any{}, Detail: ""}
var _ = [2]Limits{DefaultLimits, {MaxBytes: 1, MaxElements: 1, MaxDepth: 1}}
var _ = Nullable[int]{Value: 1, Valid: true}
var _ = Entry[int, string]{Key: 1, Value: ""}
var _ fmt.Stringer = UUID([16]byte{})
var _ **time.Time = &new(Born).Value
var _ *EverythingScalars = &new(Everything).Scalars
var _ *[]int16 = &new(Everything).Samples
var _ *[]float32 = &new(Everything).Floats
var _ *Money = &new(Everything).Net
var _ *Money = &new(Everything).Gross
var _ **Nullable[string] = &new(Everything).Note
var _ **uint64 = &new(Everything).Seen
var _ *map[uint64]map[string][]string = &new(Everything).Index
var _ *[]Entry[float64, bool] = &new(Everything).Weights
var _ *EverythingID = &new(Everything).ID
var _ *EverythingShape = &new(Everything).Shape
var _ *EverythingFrom = &new(Everything).From
var _ *EverythingFrom = &new(Everything).To
var _ *uint64 = &new(Everything).UserID
var _ *uint64 = &new(Everything).UserID2
var _ *Grade = &new(Everything).Class
var _ *uint64 = &new(Everything).MarshalBinary2
var _ *uint64 = &new(Everything).SetFallbacks
var _ *string = &new(Everything).Interface
var _ = (*uint32)(new(Grade))
var _ *int64 = &new(Money).Cents
var _ *MoneyCurrency = &new(Money).Currency
var _ *Money = new(Price)
var _ = (*[]string)(new(Tags))
var _ *[]Tree = &new(Tree).Children
var _ **Tree = &new(Tree).Next
var _ *uint64 = &new(EverythingScalars).Item0
var _ *uint64 = &new(EverythingScalars).Item1
var _ *int64 = &new(EverythingScalars).Item2
var _ *int64 = &new(EverythingScalars).Item3
var _ *bool = &new(EverythingScalars).Item4
var _ *float64 = &new(EverythingScalars).Item5
var _ *time.Time = &new(EverythingScalars).Item6
var _ *string = &new(EverythingScalars).Item7
var _ *[]byte = &new(EverythingScalars).Item8
var _ *[]bool = &new(EverythingScalars).Item9
var _ *UUID = &new(EverythingScalars).Item10
var _ *json.RawMessage = &new(EverythingScalars).Item11
var _ **uint64 = &new(EverythingID).Serial
var _ **Tree = &new(EverythingID).Tree
var _ **EverythingShapeDot = &new(EverythingShape).Dot
var _ **EverythingShapeCircle = &new(EverythingShape).Circle
var _ *int64 = &new(EverythingFrom).X
var _ = (*uint32)(new(MoneyCurrency))
var _ = (*struct{})(new(EverythingShapeDot))
var _ *float64 = &new(EverythingShapeCircle).Radius
var _ message = new(Born)
var _ message = new(Everything)
var _ message = new(Grade)
var _ message = new(Money)
var _ message = new(Tags)
var _ message = new(Tree)
var _ = [1]Grade{GradeA - 0: GradeA}
var _ = [1]Grade{GradeA2 - 1: GradeA2}
var _ = [1]Grade{GradeA3 - 2: GradeA3}
var _ fmt.Stringer = GradeA
var _ = [1]MoneyCurrency{MoneyCurrencyOther - 0: MoneyCurrencyOther}
var _ = [1]MoneyCurrency{MoneyCurrencyEur - 1: MoneyCurrencyEur}
var _ fmt.Stringer = MoneyCurrencyOther

func main() {
	data, _ := hex.DecodeString(os.Args[1])
	var v Everything
	if err := v.UnmarshalBinary(data); err != nil {
		panic(err)
	}
	text, _ := json.Marshal(v)
	fmt.Print(string(text))
}
