// Adds gift wrap to each order, and places it with the edge service. Its types come from:
// variantvector generate go ../edge/orders.ts --package main -o orders.go
package main

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"os"
	"time"
)

var client = http.Client{Timeout: 10 * time.Second}

func read(body io.Reader, message interface{ UnmarshalBinary([]byte) error }) error {
	data, err := io.ReadAll(io.LimitReader(body, int64(DefaultLimits.MaxBytes)+1))
	if err != nil {
		return err
	}
	return message.UnmarshalBinary(data)
}

func place(order Order) ([]byte, error) {
	order.Items = append(order.Items, Item{Name: "gift wrap", Cents: 100, Quantity: 1})
	data, err := order.MarshalBinary()
	if err != nil {
		return nil, err
	}
	reply, err := client.Post(os.Getenv("EDGE_URL"), MediaType, bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	defer reply.Body.Close()
	var receipt Receipt
	if err := read(reply.Body, &receipt); err != nil {
		return nil, err
	}
	return receipt.MarshalBinary()
}

func main() {
	http.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		var order Order
		if r.Header.Get("Content-Type") != MediaType {
			w.WriteHeader(http.StatusUnsupportedMediaType)
		} else if err := read(r.Body, &order); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
		} else if receipt, err := place(order); err != nil {
			http.Error(w, "the order was not placed", http.StatusBadGateway)
		} else {
			w.Header().Set("Content-Type", MediaType)
			w.Write(receipt)
		}
	})
	server := http.Server{Addr: "127.0.0.1:" + os.Getenv("PORT"), ReadTimeout: 30 * time.Second}
	log.Fatal(server.ListenAndServe())
}
