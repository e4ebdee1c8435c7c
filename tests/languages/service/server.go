// The server of api.ts in Go.
package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"
)

type server struct{ open atomic.Int64 }

type nameKey struct{}

func (*server) GuardUser(r *http.Request) (context.Context, error) {
	ReplyHeader(r.Context()).Set("X-Guard", "ran")
	switch name := r.Header.Get("Authorization"); name {
	case "":
		return nil, &APIUnauthorizedError{}
	case "crash":
		panic("secret")
	case "nothing":
		return nil, nil
	default:
		return context.WithValue(r.Context(), nameKey{}, name), nil
	}
}

func (*server) Get(ctx context.Context, input APIGetInput) (Note, error) {
	ReplyHeader(ctx).Set("X-Route", "ran")
	switch input.ID {
	case 0:
		return Note{}, fmt.Errorf("wrapped: %w", &APINotFoundError{})
	case 2:
		gone := &APIGetGoneError{}
		gone.Data.Since = time.UnixMilli(5)
		return Note{}, gone
	case 3:
		panic("secret")
	case 4:
		return Note{}, &APIWatchGoneError{}
	case 5:
		return Note{Text: "far too long"}, nil
	}
	return Note{ID: 1<<64 - 1, Text: "чай"}, nil
}

func (*server) Ping(context.Context) error { return nil }

func (s *server) Open(context.Context) (APIOpenOutput, error) {
	return APIOpenOutput(s.open.Load()), nil
}

func cached(ctx context.Context, control string) {
	if control != "" {
		ReplyHeader(ctx).Set("Cache-Control", control)
	}
	if strings.Contains(control, "immutable") {
		ReplyHeader(ctx).Set("Set-Cookie", "id=1")
	}
	ReplyHeader(ctx).Set("CDN-Cache-Control", "max-age=9")
	ReplyHeader(ctx).Set("ETag", `"one"`)
}

func (*server) Cached(ctx context.Context, input APICachedInput) (APICachedOutput, error) {
	cached(ctx, input.Control)
	return true, nil
}

func (*server) Take(context.Context, APITakeInput) error { return nil }

// Echo fails if it could store what a caller has planted after the last field.
func (*server) Echo(_ context.Context, note Note) (Note, error) {
	if strings.Contains(string(must(note.MarshalBinary())), "secret") {
		panic("planted")
	}
	return note, nil
}

func (*server) Stored(context.Context) (note Note, _ error) {
	return note, note.UnmarshalBinary([]byte("\x03\x00\x01\x01\x01a\x01\x06secret"))
}

func (*server) Patch(context.Context, APIPatchInput) error { return nil }

func (*server) Small(_ context.Context, items APISmallInput) (APISmallOutput, error) {
	return APISmallOutput(len(items)), nil
}

func (*server) Large(_ context.Context, size APILargeInput) (APILargeOutput, error) {
	return make([]byte, size), nil
}

func (*server) Upload(_ context.Context, data APIUploadInput) (APIUploadOutput, error) {
	return APIUploadOutput(len(data)), nil
}

func (s *server) Watch(ctx context.Context, input APIWatchInput, send func(Note) error) error {
	for id := uint64(0); id < input.Count; id++ {
		if err := send(Note{ID: id, Text: "a"}); err != nil {
			return err
		}
	}
	switch input.Last {
	case APIWatchInputLastFail:
		return &APIWatchGoneError{Data: 7}
	case APIWatchInputLastCrash:
		return errors.New("secret")
	case APIWatchInputLastMisfit:
		// Even a route that ignores the failure does not end well.
		_ = send(Note{Text: "far too long"})
	case APIWatchInputLastQuiet:
		time.Sleep(5400 * time.Millisecond)
	case APIWatchInputLastHang:
		s.open.Add(1)
		defer s.open.Add(-1)
		<-ctx.Done()
		return ctx.Err()
	}
	return nil
}

func (*server) MeName(ctx context.Context) (APIMeNameOutput, error) {
	return APIMeNameOutput(ctx.Value(nameKey{}).(string)), nil
}

func (*server) MeCached(ctx context.Context, input APICachedInput) (APIMeCachedOutput, error) {
	cached(ctx, input.Control)
	return true, nil
}

func (*server) MeWatch(ctx context.Context, send func(APIMeWatchStream) error) error {
	return send(APIMeWatchStream(ctx.Value(nameKey{}).(string)))
}

func (*server) MeFree(context.Context) (APIMeFreeOutput, error) { return true, nil }
