// Calls the shop service: go run . http://127.0.0.1:8000/api/
// Its types come from: variantvector generate go ../shop/shop.ts --package main -o shop.go
package main

import (
	"bufio"
	"bytes"
	"encoding"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
)

// Problem is an error of the service. Bytes is the data of a declared one.
type Problem struct {
	Kind, Detail string
	Bytes        []byte
}

func (p *Problem) Error() string { return p.Kind + ": " + p.Detail }

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// call gives the reply's body to read, or returns its problem.
func call(route, token string, input encoding.BinaryMarshaler, read func(*bufio.Reader) error) error {
	data, err := input.MarshalBinary()
	check(err)
	request, err := http.NewRequest("POST", os.Args[1]+route, bytes.NewReader(data))
	check(err)
	request.Header = http.Header{"Content-Type": {MediaType}, "Authorization": {"Bearer " + token}}
	reply, err := http.DefaultClient.Do(request)
	check(err)
	defer reply.Body.Close()
	if reply.StatusCode == http.StatusOK {
		return read(bufio.NewReader(reply.Body))
	}
	problem := new(Problem)
	check(json.NewDecoder(reply.Body).Decode(problem))
	return problem
}

func main() {
	session, receipt, stock, frame, event := Session{}, Receipt{}, Stock{}, VariantVectorFrame{}, OrderEvent{}
	check(call("signIn", "", Credentials{Name: "gopher", Password: "tea"}, session.UnmarshalFrom))
	err := call("placeOrder", session.Token, Order{Product: 3, Quantity: 1}, receipt.UnmarshalFrom)
	if problem, ok := err.(*Problem); ok && problem.Kind == "outOfStock" {
		check(stock.UnmarshalBinary(problem.Bytes))
		fmt.Println("only", stock.Left, "left")
	}
	check(call("placeOrder", session.Token, Order{Product: 1, Quantity: 2}, receipt.UnmarshalFrom))
	fmt.Println("paid", receipt.TotalCents, "cents")
	// A stream that ends before its last frame gives io.EOF, which is a failure here.
	check(call("watchOrder", session.Token, OrderID{ID: receipt.ID}, func(body *bufio.Reader) error {
		for check(frame.UnmarshalFrom(body)); frame.Kind != 1; check(frame.UnmarshalFrom(body)) {
			if frame.Kind == 0 {
				check(event.UnmarshalBinary(frame.Payload))
				fmt.Println(event.Stage)
			} else if frame.Kind == 2 {
				return fmt.Errorf("the stream failed: %s", frame.Payload)
			}
		}
		return nil
	}))
}
