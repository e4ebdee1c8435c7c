// "serve" prints an address, and serves there until standard input ends. "call" makes the calls
// that standard input lists, and prints their outcomes. "timeouts" checks what takes 30 seconds.
// Each fails if a body stays open or a goroutine stays behind.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var openBodies atomic.Int64

type countedBody struct{ io.ReadCloser }

func (b countedBody) Close() error {
	openBodies.Add(-1)
	return b.ReadCloser.Close()
}

type counting struct{}

func (counting) RoundTrip(r *http.Request) (*http.Response, error) {
	reply, err := http.DefaultTransport.RoundTrip(r)
	if err == nil {
		openBodies.Add(1)
		reply.Body = countedBody{reply.Body}
	}
	return reply, err
}

type call struct {
	URL, Method, User string
	Message           []byte
	Leaves            bool
}

func (c call) run() map[string]any {
	client := &APIClient{BaseURL: c.URL, HTTPClient: &http.Client{Transport: counting{}}}
	if c.User != "" {
		client.Header = http.Header{"authorization": {c.User}}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	method, values := reflect.ValueOf(client).MethodByName(c.Method), []any{}
	arguments := []reflect.Value{reflect.ValueOf(ctx)}
	for i := 1; i < method.Type().NumIn(); i++ {
		argument := reflect.New(method.Type().In(i)).Elem()
		if argument.Kind() == reflect.Func {
			argument = reflect.MakeFunc(argument.Type(), func(item []reflect.Value) []reflect.Value {
				if values = append(values, item[0].Interface()); c.Leaves {
					time.AfterFunc(50*time.Millisecond, cancel)
				}
				return []reflect.Value{reflect.Zero(argument.Type().Out(0))}
			})
		} else {
			must(0, argument.Addr().Interface().(vvTarget).UnmarshalLimited(c.Message, Limits{MaxBytes: 1 << 30, MaxElements: 99, MaxDepth: 9}))
		}
		arguments = append(arguments, argument)
	}
	results := method.Call(arguments)
	err, _ := results[len(results)-1].Interface().(error)
	if err == nil && len(results) == 2 {
		values = append(values, results[0].Interface())
	}
	return map[string]any{"values": values, "error": describe(err)}
}

func describe(err error) []any {
	var problem *Problem
	var fault *Error
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.Canceled):
		return []any{"left"}
	case errors.As(err, &problem):
		return []any{problem.Status, problem.Kind}
	case errors.As(err, &fault):
		return []any{fault.Kind}
	case !strings.HasPrefix(reflect.TypeOf(err).String(), "*main."):
		return []any{"request-failed"}
	}
	if data := reflect.ValueOf(err).Elem().FieldByName("Data"); data.IsValid() {
		return []any{err.Error(), data.Interface()}
	}
	return []any{err.Error()}
}

func callAll() {
	var calls []call
	must(0, json.NewDecoder(os.Stdin).Decode(&calls))
	outcomes := make([]any, len(calls))
	var all sync.WaitGroup
	for i := range calls {
		all.Add(1)
		go func(i int) {
			defer all.Done()
			outcomes[i] = calls[i].run()
		}(i)
	}
	all.Wait()
	must(0, json.NewEncoder(os.Stdout).Encode(outcomes))
}

func checkTimeouts(url string) {
	for _, route := range []string{"small", "me/name"} {
		connection := must(net.Dial("tcp", strings.TrimPrefix(url, "http://")))
		fmt.Fprintf(connection, "POST /api/%s HTTP/1.1\r\nHost: a\r\nContent-Type: %s\r\nContent-Length: 9\r\n\r\n\x01", route, MediaType)
		fmt.Println(must(http.ReadResponse(bufio.NewReader(connection), nil)).StatusCode)
		connection.Close()
	}
	client, stop := &APIClient{BaseURL: url + "/api"}, errors.New("stop")
	slowly := func(Note) error {
		time.Sleep(2 * vvPatience)
		return nil
	}
	hanging := APIWatchInput{Count: 1, Last: APIWatchInputLastHang}
	fmt.Println(client.Watch(context.Background(), APIWatchInput{Count: 2}, slowly))
	fmt.Println(describe(client.Watch(context.Background(), hanging, slowly)))
	fmt.Println(client.Watch(context.Background(), hanging, func(Note) error { return stop }) == stop)
	silent := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	}))
	defer silent.Close()
	ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
	defer cancel()
	client.BaseURL = silent.URL
	fmt.Println(errors.Is(client.Ping(ctx), context.DeadlineExceeded))
	fmt.Println(errors.Is(client.Watch(context.Background(), hanging, slowly), context.DeadlineExceeded))
}

func main() {
	if os.Args[1] == "timeouts" {
		vvPatience = 400 * time.Millisecond
	}
	onError := func(err error) { fmt.Fprintln(os.Stderr, strings.SplitN(err.Error(), "\n", 2)[0]) }
	site := httptest.NewServer(&APIHandler{Prefix: "/api/", Server: &server{}, OnError: onError})
	switch os.Args[1] {
	case "serve":
		fmt.Println(site.URL)
		must(io.Copy(io.Discard, os.Stdin))
	case "call":
		callAll()
	case "timeouts":
		checkTimeouts(site.URL)
	}
	site.Close()
	http.DefaultClient.CloseIdleConnections()
	for tries := 0; runtime.NumGoroutine() > 1 || openBodies.Load() != 0; tries++ {
		if time.Sleep(20 * time.Millisecond); tries == 200 {
			stacks := make([]byte, 1<<16)
			panic(fmt.Sprintf("%d open bodies, and:\n%s", openBodies.Load(), stacks[:runtime.Stack(stacks, true)]))
		}
	}
}
