// "serve" prints an address, and serves there until standard input ends. "check" prints what happens
// to calls among middleware, deadlines and HTTP/2.
package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type tenantKey struct{}

// server runs atFive before the sixth item of a stream.
type server struct {
	atFive  func(context.Context)
	sendErr chan error
}

func (server) Tenant(ctx context.Context) (APITenantOutput, error) {
	ReplyHeader(ctx).Set("Cache-Control", "public, max-age=60")
	ReplyHeader(ctx).Add("Vary", "X-Tenant")
	ReplyHeader(ctx).Add("Vary", "X-Other")
	return APITenantOutput(ctx.Value(tenantKey{}).(string)), nil
}

// Count returns nil whatever happens, as a careless route does.
func (s server) Count(ctx context.Context, count APICountInput, send func(APICountStream) error) error {
	for i := APICountStream(0); i < APICountStream(count); i++ {
		if i == 5 {
			s.atFive(ctx)
		}
		if err := send(i); err != nil {
			s.sendErr <- err
			break
		}
	}
	return nil
}

func (server) Raw(_ context.Context, send func(APIRawStream) error) error {
	return send(APIRawStream{Value: []byte("[1,\r\n2]")})
}

func (server) GuardSignature(r *http.Request) (context.Context, error) {
	r.Body = io.NopCloser(bytes.NewReader(must(io.ReadAll(r.Body))))
	return r.Context(), nil
}

func (server) Signed(_ context.Context, text APISignedInput) (APISignedOutput, error) {
	return APISignedOutput(text), nil
}

func (server) Tally(context.Context, APITallyInput) error { return nil }

func (server) Tight(context.Context, APITightInput) error {
	return &APIBusyError{Data: []string{strings.Repeat("a", 40), "b", "c"}}
}

func (server) Wait(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

type middleware func(http.ResponseWriter, *http.Request, http.Handler)

func plainly(w http.ResponseWriter, r *http.Request, next http.Handler) {
	next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), tenantKey{}, r.Header.Get("X-Tenant"))))
}

var reported atomic.Int64

func siteOf(s server, around middleware) *httptest.Server {
	reported.Store(0)
	handler := &APIHandler{Server: s, OnError: func(error) { reported.Add(1) }}
	return httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { around(w, r, handler) }))
}

func with(s server, around middleware, use func(*APIClient)) {
	site := siteOf(s, around)
	site.Start()
	defer site.Close()
	use(&APIClient{BaseURL: site.URL})
}

func post(client *http.Client, url, mediaType string, body io.Reader) (int, string) {
	reply := must(client.Post(url, mediaType, body))
	defer reply.Body.Close()
	return reply.StatusCode, string(must(io.ReadAll(reply.Body)))
}

func untilDone(ctx context.Context) { <-ctx.Done() }

func ignore(APICountStream) error { return nil }

func checkEndedContext(name string, derive func(context.Context) (context.Context, func())) {
	s := server{untilDone, make(chan error, 1)}
	with(s, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		ctx, cancel := derive(r.Context())
		defer cancel()
		next.ServeHTTP(w, r.WithContext(ctx))
	}, func(api *APIClient) {
		items, problem := 0, &Problem{}
		errors.As(api.Count(context.Background(), 100, func(APICountStream) error { items++; return nil }), &problem)
		verb := map[bool]string{true: "fails", false: "succeeds"}[len(s.sendErr) == 1]
		fmt.Printf("%s stream: %d items, send %s, client %d, reported %d\n", name, items, verb, problem.Status, reported.Load())
	})
}

type statusWriter struct {
	http.ResponseWriter
	status chan int
}

func (w statusWriter) WriteHeader(status int) { w.status <- status }

type flushErrorWriter struct{ http.ResponseWriter }

func (w flushErrorWriter) FlushError() error {
	w.ResponseWriter.(http.Flusher).Flush()
	return nil
}

func checkLeaving() {
	s := server{untilDone, make(chan error, 1)}
	with(s, plainly, func(api *APIClient) {
		api.HTTPClient = &http.Client{Timeout: 300 * time.Millisecond}
		err := api.Count(context.Background(), 100, ignore)
		var timeout net.Error
		fmt.Println("client timeout:", errors.As(err, &timeout) && timeout.Timeout(), errors.Is(err, &Error{Kind: "truncated"}))
	})
	status := make(chan int, 1)
	with(s, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		next.ServeHTTP(statusWriter{w, status}, r)
	}, func(api *APIClient) {
		ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
		defer cancel()
		_ = api.Wait(ctx)
		fmt.Println("left:", <-status)
	})
	with(server{untilDone, make(chan error, 1)}, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		next.ServeHTTP(flushErrorWriter{w}, r)
	}, func(api *APIClient) {
		ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
		defer cancel()
		came := errors.New("an item came")
		fmt.Println("flushed through FlushError:", api.Count(ctx, 100, func(APICountStream) error { return came }) == came)
	})
}

func checkHTTP2() {
	site := siteOf(server{}, plainly)
	var connections atomic.Int64
	site.EnableHTTP2, site.Config.ConnState = true, func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	site.StartTLS()
	defer site.Close()
	status := 0
	for i := 0; i < 3; i++ {
		status, _ = post(site.Client(), site.URL+"/tight", MediaType, bytes.NewReader(make([]byte, 2<<20)))
	}
	fmt.Printf("HTTP/2: %d, %d connection\n", status, connections.Load())
}

type watchedBody struct {
	io.ReadCloser
	reading *atomic.Int64
}

func (b watchedBody) Read(p []byte) (int, error) {
	b.reading.Add(1)
	defer b.reading.Add(-1)
	return b.ReadCloser.Read(p)
}

func checkStalled() {
	vvPatience = 200 * time.Millisecond
	readsLeft := make(chan int64, 1)
	with(server{}, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if _, ok := w.(interface{ SetReadDeadline(time.Time) error }); !ok {
			readsLeft <- -1
			return
		}
		var reading atomic.Int64
		r = r.Clone(r.Context())
		r.Body = watchedBody{r.Body, &reading}
		next.ServeHTTP(w, r)
		readsLeft <- reading.Load()
	}, func(api *APIClient) {
		connection := must(net.Dial("tcp", strings.TrimPrefix(api.BaseURL, "http://")))
		defer connection.Close()
		fmt.Fprintf(connection, "POST /tally HTTP/1.1\r\nHost: a\r\nContent-Type: %s\r\nContent-Length: 9\r\n\r\n\x02", MediaType)
		reads := <-readsLeft
		if reads < 0 {
			fmt.Println("stalled: no deadline")
			return
		}
		must(0, connection.SetReadDeadline(time.Now().Add(3*time.Second)))
		all, err := io.ReadAll(connection)
		reply := must(http.ReadResponse(bufio.NewReader(bytes.NewReader(all)), nil))
		fmt.Printf("stalled: %d, reads after the return %d, closed %v\n", reply.StatusCode, reads, err == nil)
	})
}

func check() {
	with(server{}, plainly, func(api *APIClient) {
		var busy *APIBusyError
		fmt.Println("declared error above the route's limits:", errors.As(api.Tight(context.Background(), nil), &busy) && len(busy.Data) == 3)
	})
	checkEndedContext("cancelled", func(parent context.Context) (context.Context, func()) {
		ctx, cancel := context.WithCancel(parent)
		time.AfterFunc(300*time.Millisecond, cancel)
		return ctx, cancel
	})
	checkEndedContext("late", func(parent context.Context) (context.Context, func()) {
		return context.WithTimeout(parent, 300*time.Millisecond)
	})
	with(server{}, plainly, func(api *APIClient) {
		status, _ := post(http.DefaultClient, api.BaseURL+"/signed", MediaType, io.MultiReader(strings.NewReader("\x01\x01\x01a")))
		fmt.Printf("signed body: %s, chunked %d\n", must(api.Signed(context.Background(), "tea")), status)
	})
	checkLeaving()
	checkHTTP2()
	with(server{}, plainly, func(api *APIClient) {
		send := func(route, mediaType, body string) (int, string) {
			return post(http.DefaultClient, api.BaseURL+route, mediaType, strings.NewReader(body))
		}
		status, problem := send("/tally", MediaType, "\x02\x01\xd0\x00\x00"+strings.Repeat("\x01", 1<<20)+"\x01\x00")
		fmt.Println("long key:", status, len(problem) < 4096)
		_, lines := send("/raw", "application/json", "")
		fmt.Printf("json line: %q\n", lines)
		hints := []any{"hints:"}
		for _, each := range [][2]string{{"AQAH", "base64"}, {`{"0":2}`, "JSON"}, {"\x02\x01\ufffd", "U+FFFD"}} {
			_, problem := send("/tally", MediaType, each[0])
			hints = append(hints, strings.Contains(problem, each[1]))
		}
		fmt.Println(hints...)
	})
	checkStalled()
}

func main() {
	if os.Args[1] == "check" {
		check()
		return
	}
	with(server{}, plainly, func(api *APIClient) {
		fmt.Println(api.BaseURL)
		must(io.Copy(io.Discard, os.Stdin))
	})
}
