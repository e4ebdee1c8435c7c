// A call's way to a server and back.

package runtime

import (
	"bufio"
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"strings"
	"time"
)

// vvClient has the fields of each exported client.
type vvClient struct {
	BaseURL    string
	HTTPClient *http.Client
	Header     http.Header
}

// A longer URL is posted instead, and a larger problem is not read.
const vvLongestURL, vvLargestProblem = 2048, 1 << 16

// call reads the reply into output, which is nil for a route that has none.
func (c vvClient) call(ctx context.Context, route *vvRoute, input vvMessage, output vvTarget) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if output == nil {
		c.HTTPClient = vvKeepingMethod(c.HTTPClient)
	}
	reply, err := c.send(ctx, route, input)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if err := vvJudgeReply(route, reply, output != nil, cancel); err != nil || output == nil {
		return err
	}
	limits := route.limits()
	body := vvBufferFor(reply.ContentLength)
	if _, err := body.ReadFrom(io.LimitReader(reply.Body, vvOneMore(limits.MaxBytes))); err != nil {
		return fmt.Errorf("cannot read the reply: %w", err)
	}
	return vvDecodeBody(body.Bytes(), limits, output)
}

// vvKeepingMethod follows no redirect that turns a POST into a GET, whose 204 would pass for the route's.
func vvKeepingMethod(base *http.Client) *http.Client {
	if base == nil {
		base = http.DefaultClient
	}
	client := *base
	client.CheckRedirect = func(next *http.Request, earlier []*http.Request) error {
		if next.Method == earlier[0].Method && base.CheckRedirect != nil {
			return base.CheckRedirect(next, earlier)
		}
		if next.Method != earlier[0].Method || len(earlier) >= 10 {
			return http.ErrUseLastResponse
		}
		return nil
	}
	return &client
}

// vvBufferFor trusts a declared length only so far, since a sender may never send it.
func vvBufferFor(length int64) *bytes.Buffer {
	if length < 0 || length > 1<<16 {
		return new(bytes.Buffer)
	}
	return bytes.NewBuffer(make([]byte, 0, length+bytes.MinRead))
}

func (c vvClient) send(ctx context.Context, route *vvRoute, input vvMessage) (*http.Response, error) {
	request, err := c.request(ctx, route, input)
	if err != nil {
		return nil, err
	}
	for name, values := range c.Header {
		request.Header[http.CanonicalHeaderKey(name)] = append([]string(nil), values...)
	}
	request.Header.Set("Accept", vvReplyType(route))
	request.Header.Del("Content-Type")
	if request.Method == http.MethodPost {
		request.Header.Set("Content-Type", MediaType)
	}
	if c.HTTPClient == nil {
		return http.DefaultClient.Do(request)
	}
	return c.HTTPClient.Do(request)
}

func (c vvClient) request(ctx context.Context, route *vvRoute, input vvMessage) (*http.Request, error) {
	var message []byte
	if input != nil {
		var err error
		if message, err = input.AppendBinary(nil); err != nil {
			return nil, err
		}
	}
	base, _, _ := strings.Cut(c.BaseURL, "#")
	base, query, _ := strings.Cut(base, "?")
	address, joint := strings.TrimSuffix(base, "/")+"/"+route.path, "?"
	if query != "" {
		address, joint = address+"?"+query, "&"
	}
	if route.takesGet && len(address+joint+"m=")+base64.RawURLEncoding.EncodedLen(len(message)) <= vvLongestURL {
		return http.NewRequestWithContext(ctx, http.MethodGet, address+joint+"m="+base64.RawURLEncoding.EncodeToString(message), nil)
	}
	return http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(message))
}

func vvReplyType(route *vvRoute) string {
	if route.streams {
		return vvStreamType
	}
	return MediaType
}

// vvJudgeReply gives nil if a reply is a success of the right kind. It calls stop if an error's body stalls.
func vvJudgeReply(route *vvRoute, reply *http.Response, hasBody bool, stop func()) error {
	status, mediaType := reply.StatusCode, vvMediaTypeOf(reply.Header)
	start := func(size int64, patience time.Duration) []byte {
		defer time.AfterFunc(patience, stop).Stop()
		// The status is known already, so whatever has come will do.
		text, _ := io.ReadAll(io.LimitReader(reply.Body, size))
		return text
	}
	switch {
	case hasBody && status == http.StatusOK && mediaType == vvReplyType(route), !hasBody && status == http.StatusNoContent:
		return nil
	case status/100 == 2:
		return &Error{Kind: "unexpected-media-type", Detail: fmt.Sprintf("the reply is a %d of type %.100q", status, mediaType)}
	case mediaType == vvProblemType:
		return vvErrorIn(route, start(vvLargestProblem, vvPatience), status)
	case strings.HasPrefix(mediaType, "text/"), strings.HasSuffix(mediaType, "json"), strings.HasSuffix(mediaType, "xml"):
		return &VVProblem{Status: status, Kind: "http-status", Detail: strings.ToValidUTF8(string(start(1024, time.Second)), "")}
	}
	return &VVProblem{Status: status, Kind: "http-status"}
}

// vvErrorIn gives the declared error that a problem stands for, if its kind, its status and its data all fit.
// Without a status, the problem's own counts.
func vvErrorIn(route *vvRoute, text []byte, status int) error {
	var sent struct{ Status, Kind, Detail, Bytes json.RawMessage }
	problem := &VVProblem{Status: http.StatusInternalServerError, Kind: "http-status"}
	var data []byte
	// A member of the wrong type is left out, and the others still count.
	if len(text) <= vvLargestProblem && json.Unmarshal(text, &sent) == nil {
		_ = json.Unmarshal(sent.Status, &problem.Status)
		_ = json.Unmarshal(sent.Kind, &problem.Kind)
		_ = json.Unmarshal(sent.Detail, &problem.Detail)
		_ = json.Unmarshal(sent.Bytes, &data)
	}
	if status != 0 {
		problem.Status = status
	}
	// Low limits are meant for the route's output, and the problem was small enough to be read.
	limits := route.limits()
	if limits.MaxBytes = vvLargestProblem; limits.MaxElements < DefaultLimits.MaxElements {
		limits.MaxElements = DefaultLimits.MaxElements
	}
	for _, declared := range route.allErrors() {
		if declared.kind != problem.Kind || declared.status != problem.Status {
			continue
		}
		err := declared.fresh()
		if holder, ok := err.(vvDataError); !ok || holder.data().UnmarshalLimited(data, limits) == nil {
			return err
		}
	}
	return problem
}

// vvWatch hands the message of each item of a stream to receive, until that fails or the stream ends.
func vvWatch(ctx context.Context, c vvClient, route *vvRoute, input vvMessage, receive func([]byte, Limits) error) error {
	watching, cancel := context.WithCancel(ctx)
	defer cancel()
	silence := time.AfterFunc(vvPatience, cancel)
	defer silence.Stop()
	reply, err := c.send(watching, route, input)
	if !silence.Stop() && ctx.Err() == nil {
		err = fmt.Errorf("no reply after %v: %w", vvPatience, context.DeadlineExceeded)
	}
	if reply != nil {
		defer reply.Body.Close()
	}
	if err != nil {
		return err
	}
	if err := vvJudgeReply(route, reply, true, cancel); err != nil {
		return err
	}
	// Only the wait for bytes counts as silence, and not the time that receive takes.
	return vvReceiveFrames(ctx, route, receive, bufio.NewReader(vvReaderFunc(func(p []byte) (int, error) {
		silence.Reset(vvPatience)
		defer silence.Stop()
		n, err := reply.Body.Read(p)
		if err != nil && watching.Err() != nil && ctx.Err() == nil {
			err = fmt.Errorf("no frame after %v: %w", vvPatience, context.DeadlineExceeded)
		}
		return n, err
	})))
}

type vvReaderFunc func([]byte) (int, error)

func (read vvReaderFunc) Read(p []byte) (int, error) { return read(p) }

func vvReceiveFrames(ctx context.Context, route *vvRoute, receive func([]byte, Limits) error, body *bufio.Reader) error {
	limits, frameLimits := route.limits(), DefaultLimits
	// A frame may hold a problem in place of an item.
	if frameLimits.MaxBytes = limits.MaxBytes; limits.MaxBytes < math.MaxInt-vvLargestProblem {
		frameLimits.MaxBytes += vvLargestProblem
	}
	for {
		kind, payload, err := vvNextFrame(body, frameLimits)
		var fault *Error
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.As(err, &fault) && fault.Kind != "truncated":
			return err
		case err != nil:
			cut := &Error{Kind: "truncated", Detail: fmt.Sprintf("the stream was cut before its last frame (%v)", err)}
			if fault != nil || err == io.EOF || err == io.ErrUnexpectedEOF {
				return cut
			}
			return vvCutBy{cut, err}
		case kind == vvEndFrame:
			return nil
		case kind == vvErrorFrame:
			return vvErrorIn(route, payload, 0)
		case kind == vvItemFrame:
			if err := receive(payload, limits); err != nil {
				return err
			}
		}
	}
}

// vvCutBy lets errors.Is and errors.As find both that a stream was cut, and why.
type vvCutBy struct{ cut, cause error }

func (e vvCutBy) Error() string { return e.cut.Error() }

func (e vvCutBy) Is(target error) bool { return errors.Is(e.cut, target) }

func (e vvCutBy) As(target any) bool { return errors.As(e.cut, target) }

func (e vvCutBy) Unwrap() error { return e.cause }

// vvEach makes a function of messages from one of items.
func vvEach[T any, P vvTargetOf[T]](each func(T) error) func([]byte, Limits) error {
	return func(message []byte, limits Limits) error {
		var item T
		if err := vvDecodeBody(message, limits, P(&item)); err != nil {
			return err
		}
		return each(item)
	}
}

type vvTargetOf[T any] interface {
	*T
	vvTarget
}
