// Prints a line for each record set: the nanoseconds to encode and to decode by
// generated code, protobuf and msgp. The peers read their values from JSON.
// The last line is that of requests.go.
package main

import (
	"encoding/json"
	"fmt"
	"math/rand"
	"os"
	"reflect"
	"sort"
	"time"

	"google.golang.org/protobuf/proto"
	"race/mp"
	"race/pb"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// passes gives an encoding and a decoding pass over all records, after checking a round trip.
func passes[T any](text []byte, encode func(*T) ([]byte, error), decode func(*T, []byte) error) []func() int {
	var records []*T
	must(0, json.Unmarshal(text, &records))
	messages := make([][]byte, len(records))
	for i, record := range records {
		again := new(T)
		messages[i] = must(encode(record))
		if must(0, decode(again, messages[i])); !reflect.DeepEqual(must(json.Marshal(again)), must(json.Marshal(record))) {
			panic("a record changed")
		}
	}
	return []func() int{
		func() int {
			for _, record := range records {
				must(encode(record))
			}
			return len(records)
		},
		func() int {
			for _, data := range messages {
				must(0, decode(new(T), data))
			}
			return len(messages)
		},
	}
}

func race(groups ...[]func() int) {
	var all []func() int
	for _, group := range groups {
		all = append(all, group...)
	}
	samples := make([][]float64, len(all))
	for round := 0; round < 21; round++ {
		for _, i := range rand.Perm(len(all)) {
			start, calls := time.Now(), 0
			for time.Since(start) < 30*time.Millisecond {
				calls += all[i]()
			}
			samples[i] = append(samples[i], float64(time.Since(start))/float64(calls))
		}
	}
	for _, times := range samples {
		sort.Float64s(times)
		fmt.Print(times[len(times)/2], " ")
	}
	fmt.Println()
}

func main() {
	flat, list := must(os.ReadFile("0.json")), must(os.ReadFile("1.json"))
	race(
		passes(flat, (*Set0).MarshalBinary, (*Set0).UnmarshalBinary),
		passes(flat, func(v *pb.Set0) ([]byte, error) { return proto.Marshal(v) }, func(v *pb.Set0, b []byte) error { return proto.Unmarshal(b, v) }),
		passes(flat, func(v *mp.Set0) ([]byte, error) { return v.MarshalMsg(nil) }, func(v *mp.Set0, b []byte) error { _, err := v.UnmarshalMsg(b); return err }),
	)
	race(
		passes(list, (*Set1).MarshalBinary, (*Set1).UnmarshalBinary),
		passes(list, func(v *pb.Set1) ([]byte, error) { return proto.Marshal(v) }, func(v *pb.Set1, b []byte) error { return proto.Unmarshal(b, v) }),
		passes(list, func(v *mp.Set1) ([]byte, error) { return v.MarshalMsg(nil) }, func(v *mp.Set1, b []byte) error { _, err := v.UnmarshalMsg(b); return err }),
	)
	raceRequests(list)
}
