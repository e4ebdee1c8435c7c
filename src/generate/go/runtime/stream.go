// Sends what a route yields, as frames.

package runtime

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"
)

// vvQuiet is how long a stream is silent before it sends a heartbeat.
const vvQuiet = 5 * time.Second

// vvStream writes the frames of one reply. A timer sends the heartbeats, so it keeps no goroutine.
type vvStream struct {
	x *vvExchange
	// Cancels the route's context.
	cancel func()
	// It guards the reply and all that follows.
	mutex sync.Mutex
	// Runs after vvQuiet without a frame.
	heartbeat *time.Timer
	// Why no more items can be sent.
	err error
	// True once a write has failed.
	hasLeft bool
}

// vvServeStream sends a 200, and then the items of a route, and its end or its error.
func vvServeStream[T vvMessage](x *vvExchange, run func(context.Context, func(T) error) error) error {
	mediaType := x.binaryType(vvStreamType)
	if x.isJSON = vvTakesJSON && x.negotiate("application/jsonl", vvStreamType); x.isJSON {
		mediaType = "application/jsonl"
	}
	// A stream may still fail after its 200, so no cache may keep it.
	x.setHeaders(false)
	// Else nginx holds the items back until it has a buffer full of them.
	x.w.Header().Set("X-Accel-Buffering", "no")
	x.write(http.StatusOK, mediaType, nil)
	if x.r.Method == http.MethodHead {
		return nil
	}
	// The first frame shows whether the client is there.
	_ = vvFlush(x.w)
	ctx, cancel := context.WithCancel(x.ctx)
	defer cancel()
	s := &vvStream{x: x, cancel: cancel}
	s.mutex.Lock()
	s.heartbeat = time.AfterFunc(vvQuiet, s.beat)
	s.mutex.Unlock()
	return s.end(vvCatch(func() error {
		return run(ctx, func(item T) error { return s.sendItem(item) })
	}))
}

func (s *vvStream) sendItem(item vvMessage) error {
	message, err := item.vvReply()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.hasStopped() {
		return s.err
	}
	if err != nil {
		return s.stop(fmt.Errorf("cannot encode an item: %w", err))
	}
	if s.x.isJSON {
		return s.writeFrame(vvJSONLine("value", s.x.route.output.toJSON(message)))
	}
	return s.writeFrame(vvFrameOf(vvItemFrame, vvBytes, message))
}

func (s *vvStream) beat() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	frame := []byte{1, vvUint, 3}
	if s.x.isJSON {
		frame = []byte("{}\n")
	}
	if !s.hasStopped() {
		// The route learns of a failure through its context.
		_ = s.writeFrame(frame)
	}
}

// hasStopped also stops a stream whose context has ended.
func (s *vvStream) hasStopped() bool {
	for _, ctx := range [...]context.Context{s.x.ctx, s.x.r.Context()} {
		if s.err == nil && ctx.Err() != nil {
			_ = s.stop(ctx.Err())
		}
	}
	return s.err != nil
}

// end sends the last frame. A stream that has stopped has failed, even if the route went on or returned nil.
func (s *vvStream) end(err error) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.stop(errors.New("the stream has ended"))
	if err == http.ErrAbortHandler {
		return err
	}
	// After the context's end, an error of the route's own says more.
	if s.hasStopped() && (err == nil || errors.Is(err, context.Canceled) || s.err != context.Canceled && s.err != context.DeadlineExceeded) {
		err = s.err
	}
	if err == context.Canceled && s.hasLeft {
		return nil
	}
	frame := []byte{1, vvUint, vvEndFrame}
	if s.x.isJSON {
		frame = vvJSONLine("end", []byte("true"))
	}
	if err != nil {
		refusal, _ := s.x.refusalFor(err)
		frame = vvFrameOf(vvErrorFrame, vvString, refusal.text())
		if s.x.isJSON {
			frame = vvJSONLine("error", refusal.text())
		}
	}
	// It fails only if the client has left.
	_ = s.writeFrame(frame)
	return nil
}

// writeFrame gives context.Canceled once the client has left.
func (s *vvStream) writeFrame(frame []byte) error {
	if _, err := s.x.w.Write(frame); err != nil || vvFlush(s.x.w) != nil {
		s.hasLeft = true
		return s.stop(context.Canceled)
	}
	s.heartbeat.Reset(vvQuiet)
	return nil
}

func (s *vvStream) stop(reason error) error {
	s.err = reason
	s.heartbeat.Stop()
	s.cancel()
	return reason
}

// vvFlush looks through the wrappers of middleware, as later versions of Go do.
func vvFlush(w http.ResponseWriter) error {
	switch w := w.(type) {
	case interface{ FlushError() error }:
		// A wrapper passes on that the writer inside it cannot flush.
		if err := w.FlushError(); !errors.Is(err, http.ErrNotSupported) {
			return err
		}
	case http.Flusher:
		w.Flush()
	case interface{ Unwrap() http.ResponseWriter }:
		return vvFlush(w.Unwrap())
	}
	return nil
}

func vvFrameOf(kind, index byte, payload []byte) []byte {
	return append(vvAppendVarint([]byte{2, vvUint, kind, index}, uint64(len(payload))), payload...)
}

// vvJSONLine takes the line ends out of a json field's text.
func vvJSONLine(name string, text []byte) []byte {
	for _, lineEnd := range [...]byte{'\n', '\r'} {
		text = bytes.ReplaceAll(text, []byte{lineEnd}, nil)
	}
	return fmt.Appendf(nil, "{%q:%s}\n", name, text)
}
