// A payment terminal, whose types are generated from ../messages.ts:
//
//	variantvector generate go ../messages.ts -o messages/messages.go
//	go run . 127.0.0.1:9000
package main

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"log"
	"net"
	"os"
	"time"

	"example.com/terminal/messages"
)

const longestReply = 4096

var bodies = []messages.Body{
	{Status: &messages.Status{Celsius: -7}},
	{Sale: &messages.Sale{Amount: 1250, Currency: "EUR", Extra: messages.Tip{Some: &messages.TipSome{Cents: 150}}}},
	{Sale: &messages.Sale{Amount: -300, Currency: "EUR", Extra: messages.Tip{None: &messages.TipNone{}}}},
}

func frameOf(seq uint64, body messages.Body) messages.Frame {
	var amount int64
	if body.Sale != nil {
		amount = body.Sale.Amount
	}
	crc := crc32.ChecksumIEEE(fmt.Appendf(nil, "%d %d", seq, amount))
	return messages.Frame{Seq: seq, Body: body, Crc: uint64(crc)}
}

func send(w io.Writer, frame messages.Frame) error {
	// The first four bytes are for the length.
	data, err := frame.AppendBinary(make([]byte, 4))
	if err != nil {
		return err
	}
	binary.BigEndian.PutUint32(data, uint32(len(data)-4))
	_, err = w.Write(data)
	return err
}

func receive(r io.Reader, reply *messages.Reply) error {
	var length uint32
	if err := binary.Read(r, binary.BigEndian, &length); err != nil {
		return err
	}
	if length > longestReply {
		return fmt.Errorf("a reply of %d bytes is too long", length)
	}
	data := make([]byte, length)
	if _, err := io.ReadFull(r, data); err != nil {
		return err
	}
	return reply.UnmarshalBinary(data)
}

func run(address string) error {
	connection, err := net.DialTimeout("tcp", address, 10*time.Second)
	if err != nil {
		return err
	}
	defer connection.Close()
	for i, body := range bodies {
		var reply messages.Reply
		if err := connection.SetDeadline(time.Now().Add(10 * time.Second)); err != nil {
			return err
		}
		if err := send(connection, frameOf(uint64(i+1), body)); err != nil {
			return err
		}
		if err := receive(connection, &reply); err != nil {
			return fmt.Errorf("no reply to frame %d: %w", i+1, err)
		}
		switch {
		case reply.Accepted != nil:
			fmt.Println("accepted", reply.Accepted.Seq)
		case reply.Declined != nil:
			fmt.Println("declined", reply.Declined.Seq, reply.Declined.Reason)
		default:
			return fmt.Errorf("the server could not read frame %d: %s", i+1, reply.Unreadable.Problem)
		}
	}
	return nil
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: terminal HOST:PORT")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
