package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
)

type pages []Set1

func (p pages) Read(_ context.Context, index APIReadInput) (Set1, error) { return p[index], nil }

func (pages) Write(_ context.Context, page Set1) (APIWriteOutput, error) {
	return APIWriteOutput(len(page.Items)), nil
}

// inJSON is the same service as most Go programs have it. It checks nothing but types.
func (p pages) inJSON(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	if r.Method == http.MethodGet {
		must(0, json.NewEncoder(w).Encode(p[must(strconv.Atoi(r.URL.Query().Get("index")))]))
		return
	}
	var page Set1
	must(0, json.NewDecoder(http.MaxBytesReader(w, r.Body, 8<<20)).Decode(&page))
	must(0, json.NewEncoder(w).Encode(len(page.Items)))
}

func fromJSON[T any](reply *http.Response, err error) (value T) {
	defer must(reply, err).Body.Close()
	must(0, json.Unmarshal(must(io.ReadAll(reply.Body)), &value))
	return value
}

// raceRequests times whole calls over loopback, client and server together: a read, and then a write.
func raceRequests(text []byte) {
	var all pages
	must(0, json.Unmarshal(text, &all))
	ours, theirs := httptest.NewServer(&APIHandler{Server: all}), httptest.NewServer(http.HandlerFunc(all.inJSON))
	defer ours.Close()
	defer theirs.Close()
	pass := func(call func(i int) int) func() int {
		return func() int {
			for i, page := range all {
				if call(i) != len(page.Items) {
					panic("a page changed")
				}
			}
			return len(all)
		}
	}
	api, ctx := &APIClient{BaseURL: ours.URL}, context.Background()
	race([]func() int{
		pass(func(i int) int { return len(must(api.Read(ctx, APIReadInput(i))).Items) }),
		pass(func(i int) int { return int(must(api.Write(ctx, all[i]))) }),
		pass(func(i int) int { return len(fromJSON[Set1](http.Get(theirs.URL + "?index=" + strconv.Itoa(i))).Items) }),
		pass(func(i int) int {
			return fromJSON[int](http.Post(theirs.URL, "application/json", bytes.NewReader(must(json.Marshal(all[i])))))
		}),
	})
}
