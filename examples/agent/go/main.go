// An agent that lays out its own vectors, and knows nothing of schemas.
// It sends six kinds of message, and prints the command that answers each.
//
//	go run . http://127.0.0.1:8000/    (or ws://)
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"time"
)

const version = uint64(1)

const (
	opLogin   = uint64(1)
	opMetrics = uint64(2)
	opClock   = uint64(3)
	opDisks   = uint64(4)
	opEvent   = uint64(7)
	opLog     = uint64(9)
)

func messages(now time.Time) [][]any {
	drift := -250
	args := []any{uint64(80), "wide"}
	return [][]any{
		{opLogin, "probe-1", []byte{0xca, 0xfe}},
		{opMetrics, uint64(now.UnixMilli()), "cpu", math.Float64bits(0.93), "mem", math.Float64bits(0.4)},
		{opClock, uint64(int64(drift)), uint64(now.Unix())},
		{opDisks, "/", uint64(math.Float32bits(0.5)), "/var", uint64(math.Float32bits(0.97))},
		append(append([]any{opEvent, uint64(20), uint64(len(args))}, args...), uint64(0xbeef)),
		{opLog, "caf\xe9 is Latin-1"},
	}
}

func obey(v []any) string {
	switch v[0].(string) {
	case "OK":
		return "ok"
	case "SLEEP":
		pause := time.Duration(v[1].(uint64)) * time.Millisecond
		if len(v) > 2 {
			return fmt.Sprintf("sleep %v: %s", pause, v[2].(string))
		}
		return fmt.Sprintf("sleep %v", pause)
	case "CLOCK":
		return fmt.Sprintf("move the clock by %d ms from %s", int64(v[1].(uint64)), time.UnixMilli(int64(v[2].(uint64))).UTC().Format(time.RFC3339))
	case "CLEAN":
		return fmt.Sprintf("clean %v", v[1:])
	}
	return "unknown command"
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: agent URL")
	}
	exchange, err := connect(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for _, message := range messages(time.Date(2024, 5, 1, 12, 0, 0, 0, time.UTC)) {
		reply, err := exchange(pack(append([]any{version}, message...)))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(obey(unpack(reply)))
	}
}
