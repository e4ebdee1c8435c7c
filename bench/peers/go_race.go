// Prints a line for each record set: the allocations of AppendBinary, then the
// nanoseconds to encode and to decode by generated code, encoding/json and
// encoding/gob, and last those of AppendBinary.
package main

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"sort"
	"testing"
	"time"
)

type message[T any] interface {
	*T
	MarshalBinary() ([]byte, error)
	AppendBinary([]byte) ([]byte, error)
	UnmarshalBinary([]byte) error
}

// These have no methods, or gob would call ours.
type (
	plain0 Set0
	plain1 Set1
	plain2 Set2
	plain3 Set3
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// contenders gives an encoding and a decoding pass, after checking a round trip.
func contenders[T any](records []T, isExact bool, encode func(*T) ([]byte, error), decode func(*T, []byte) error) []func() {
	messages := make([][]byte, len(records))
	for i := range records {
		var again T
		messages[i] = must(encode(&records[i]))
		if must(0, decode(&again, messages[i])); isExact && !reflect.DeepEqual(again, records[i]) {
			panic("a record changed")
		}
	}
	return []func(){
		func() {
			for i := range records {
				must(encode(&records[i]))
			}
		},
		func() {
			for _, data := range messages {
				must(0, decode(new(T), data))
			}
		},
	}
}

func race[T, Plain any, P message[T]](text json.RawMessage) {
	var records []T
	var plain []Plain
	must(0, json.Unmarshal(text, &records))
	must(0, json.Unmarshal(text, &plain))
	passes := contenders(records, true,
		func(v *T) ([]byte, error) { return P(v).MarshalBinary() },
		func(v *T, data []byte) error { return P(v).UnmarshalBinary(data) })
	passes = append(passes, contenders(plain, true,
		func(v *Plain) ([]byte, error) { return json.Marshal(v) },
		func(v *Plain, data []byte) error { return json.Unmarshal(data, v) })...)
	// gob turns a pointer to zero into nil.
	passes = append(passes, contenders(plain, false,
		func(v *Plain) ([]byte, error) {
			var buffer bytes.Buffer
			err := gob.NewEncoder(&buffer).Encode(v)
			return buffer.Bytes(), err
		},
		func(v *Plain, data []byte) error { return gob.NewDecoder(bytes.NewReader(data)).Decode(v) })...)

	room := make([]byte, 0, 4096)
	passes = append(passes, func() {
		for i := range records {
			must(P(&records[i]).AppendBinary(room))
		}
	})

	samples := make([][]float64, len(passes))
	for round := 0; round < 11; round++ {
		for i, pass := range passes {
			start, calls := time.Now(), 0
			for ; time.Since(start) < 40*time.Millisecond; calls += len(records) {
				pass()
			}
			samples[i] = append(samples[i], float64(time.Since(start))/float64(calls))
		}
	}
	fmt.Print(testing.AllocsPerRun(100, func() { must(P(&records[0]).AppendBinary(room)) }))
	for _, times := range samples {
		sort.Float64s(times)
		fmt.Print(" ", times[len(times)/2])
	}
	fmt.Println()
}

func main() {
	var sets []json.RawMessage
	must(0, json.Unmarshal(must(os.ReadFile("records.json")), &sets))
	race[Set0, plain0](sets[0])
	race[Set1, plain1](sets[1])
	race[Set2, plain2](sets[2])
	race[Set3, plain3](sets[3])
}
