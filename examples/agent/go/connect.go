package main

import (
	"bytes"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// An exchange sends one message, and returns the reply.
type exchange func(message []byte) ([]byte, error)

func connect(url string) (exchange, error) {
	if strings.HasPrefix(url, "ws") {
		return overWebSocket("http" + url[2:])
	}
	return func(message []byte) ([]byte, error) {
		response, err := http.Post(url, "application/octet-stream", bytes.NewReader(message))
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		reply, err := io.ReadAll(response.Body)
		if response.StatusCode != http.StatusOK {
			return nil, fmt.Errorf("%s: %s", response.Status, reply)
		}
		return reply, err
	}, nil
}

// overWebSocket knows only binary frames of up to 125 bytes, so that the example needs no library.
func overWebSocket(url string) (exchange, error) {
	const binaryFrame, masked, longest = 0x82, 0x80, 125
	request, err := http.NewRequest(http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Connection", "Upgrade")
	request.Header.Set("Upgrade", "websocket")
	request.Header.Set("Sec-WebSocket-Version", "13")
	request.Header.Set("Sec-WebSocket-Key", base64.StdEncoding.EncodeToString(random(16)))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	socket, isUpgraded := response.Body.(io.ReadWriter)
	if !isUpgraded {
		return nil, fmt.Errorf("no WebSocket: %s", response.Status)
	}
	return func(message []byte) ([]byte, error) {
		if len(message) > longest {
			return nil, fmt.Errorf("a message of %d bytes is too long", len(message))
		}
		mask := random(4)
		frame := append([]byte{binaryFrame, masked | byte(len(message))}, mask...)
		for i, b := range message {
			frame = append(frame, b^mask[i%4])
		}
		if _, err := socket.Write(frame); err != nil {
			return nil, err
		}
		var head [2]byte
		if _, err := io.ReadFull(socket, head[:]); err != nil {
			return nil, err
		}
		if head[0] != binaryFrame || head[1] > longest {
			return nil, fmt.Errorf("unexpected frame % x", head)
		}
		reply := make([]byte, head[1])
		_, err := io.ReadFull(socket, reply)
		return reply, err
	}, nil
}

func random(size int) []byte {
	data := make([]byte, size)
	if _, err := rand.Read(data); err != nil {
		panic(err)
	}
	return data
}
