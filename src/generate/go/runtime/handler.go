// A request's way through a handler.

package runtime

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/url"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// vvExchange is one request to a handler.
type vvExchange struct {
	w       http.ResponseWriter
	r       *http.Request
	onError func(error)
	path    string
	route   *vvRoute
	// What the route is called with. It is nil until the guard and the input have passed.
	ctx context.Context
	// The headers that the guard and the route have set.
	shared, own http.Header
	// The outcome of a read of the body that was given up while it waited.
	stalled chan error
	// What has happened so far.
	isGuarded, hasAskedForBody, isPastBody, hasBegun, isJSON bool
}

type vvHeaderKey struct{}

// vvGuard is a guard's method of a server.
type vvGuard func(*http.Request) (context.Context, error)

// vvRefusal is a problem that the handler sends. A route cannot make one.
type vvRefusal struct {
	status  int
	members map[string]any
}

func (r *vvRefusal) Error() string { return fmt.Sprint(r.members["detail"]) }

func vvRefuse(status int, kind, detail string) *vvRefusal {
	return &vvRefusal{status, map[string]any{"type": "about:blank", "title": http.StatusText(status), "status": status, "kind": kind, "detail": detail}}
}

// vvServe answers a request. dispatch runs the route of its path, or returns why it does not.
func vvServe(w http.ResponseWriter, r *http.Request, prefix string, onError func(error), dispatch func(*vvExchange) error) {
	x := &vvExchange{w: w, r: r, onError: onError, path: vvPathOf(r, prefix), shared: http.Header{}, own: http.Header{}}
	defer x.endStalledRead()
	err := vvCatch(func() error { return dispatch(x) })
	if err == http.ErrAbortHandler {
		panic(err)
	}
	if err == nil {
		return
	}
	refusal, isDeclared := x.refusalFor(err)
	if x.hasBegun {
		return
	}
	if !isDeclared {
		x.own = nil
	}
	x.setHeaders(false)
	x.write(refusal.status, vvProblemType, refusal.text())
}

// vvPathOf gives what follows the prefix. Only "$" may be escaped, so that a route has no other spelling.
func vvPathOf(r *http.Request, prefix string) string {
	path := "/" + strings.TrimPrefix(r.URL.EscapedPath(), "/")
	base := (&url.URL{Path: strings.TrimSuffix("/"+strings.TrimPrefix(prefix, "/"), "/") + "/"}).EscapedPath()
	if !strings.HasPrefix(path, base) {
		return ""
	}
	return strings.ReplaceAll(path[len(base):], "%24", "$")
}

// vvCatch turns a panic into an error, which no route declares.
func vvCatch(run func() error) (err error) {
	hasReturned := false
	defer func() {
		if hasReturned {
			return
		}
		if value := recover(); value == http.ErrAbortHandler {
			err = http.ErrAbortHandler
		} else {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	err = run()
	hasReturned = true
	return err
}

// admit checks the method, runs the guard and reads the input, in that order. Either may be nil.
func (x *vvExchange) admit(route *vvRoute, guard vvGuard, input vvTarget) error {
	x.route, x.isGuarded = route, guard != nil
	data, err := x.checkMethod(input != nil)
	if err != nil {
		return err
	}
	ctx := x.r.Context()
	if guard != nil {
		guarded := x.r.WithContext(context.WithValue(ctx, vvHeaderKey{}, x.shared))
		ctx, err = guard(guarded)
		// A guard that checks a signature reads the body, and puts a new one in its place.
		if x.r = guarded.WithContext(x.r.Context()); err != nil {
			return err
		}
		if ctx == nil {
			return errors.New("the guard gave neither a context nor an error")
		}
	}
	if input != nil {
		if err := x.readInput(data, input); err != nil {
			return err
		}
	}
	x.ctx = context.WithValue(ctx, vvHeaderKey{}, x.own)
	return nil
}

// checkMethod refuses a request for which nothing may run. For a GET, it gives the input.
func (x *vvExchange) checkMethod(needsInput bool) ([]byte, error) {
	switch method := x.r.Method; {
	case method == http.MethodPost:
		mediaType := vvMediaTypeOf(x.r.Header)
		x.isJSON = vvTakesJSON && mediaType == "application/json"
		if mediaType == MediaType || mediaType == "application/octet-stream" || x.isJSON {
			return nil, nil
		}
		accepted := MediaType + ", application/octet-stream"
		if vvTakesJSON {
			accepted += ", application/json"
		}
		x.shared.Set("Accept", accepted)
		return nil, vvRefuse(http.StatusUnsupportedMediaType, "unsupported-media-type", "The Content-Type must be one of "+accepted)
	case x.route.takesGet && (method == http.MethodGet || method == http.MethodHead):
		return x.readQuery(needsInput)
	}
	allowed := "POST"
	if x.route.takesGet {
		allowed = "GET, HEAD, POST"
	}
	x.shared.Set("Allow", allowed)
	return nil, vvRefuse(http.StatusMethodNotAllowed, "method-not-allowed", "This route takes "+allowed)
}

func (x *vvExchange) readQuery(needsInput bool) ([]byte, error) {
	var found []string
	for _, parameter := range strings.Split(x.r.URL.RawQuery, "&") {
		if name, text, _ := strings.Cut(parameter, "="); name == "m" || name == "json" {
			found = append(found, name, text)
		}
	}
	if len(found) == 0 && !needsInput {
		x.isJSON = vvTakesJSON
		return nil, nil
	}
	detail := "The query must have m, once"
	if vvTakesJSON {
		detail = "The query must have one of m and json, once"
	}
	if len(found) == 2 && found[0] == "m" {
		if data, err := base64.RawURLEncoding.DecodeString(found[1]); err == nil {
			return data, nil
		}
		detail = "The parameter m must be base64url without padding"
	} else if len(found) == 2 && vvTakesJSON {
		if text, err := url.QueryUnescape(found[1]); err == nil && utf8.ValidString(text) {
			x.isJSON = true
			return []byte(text), nil
		}
		detail = "The parameter json must be percent-encoded UTF-8"
	}
	return nil, vvRefuse(http.StatusBadRequest, "invalid-query", detail)
}

// readInput decodes the query's data, or else the body.
func (x *vvExchange) readInput(data []byte, input vvTarget) (err error) {
	limits, isCompressed := x.route.limits(), false
	// A caller could plant a value in a future field.
	limits.KeepUnknown = false
	if x.r.Method == http.MethodPost {
		encoding := vvHeaderValue(x.r.Header, "Content-Encoding")
		isCompressed = encoding != "" && !strings.EqualFold(encoding, "identity")
		if !isCompressed && x.r.ContentLength > int64(limits.MaxBytes) {
			return vvRefuse(http.StatusRequestEntityTooLarge, "limit-exceeded", fmt.Sprintf("The body is above %d bytes", limits.MaxBytes))
		}
		if data, err = x.readBody(limits.MaxBytes); err != nil {
			return err
		}
	}
	decode, isWellFormed := vvDecodeBody, vvIsVector
	if x.isJSON {
		decode, isWellFormed = x.route.input.decode, json.Valid
	}
	var fault *Error
	if err := decode(data, limits, input); !errors.As(err, &fault) {
		return err
	}
	// Only a failure shows that, since middleware may have inflated the body and left the header.
	isTooLong := len(data) > limits.MaxBytes && fault.Kind == "limit-exceeded" && !bytes.HasPrefix(data, []byte{0x1f, 0x8b})
	if isCompressed && !isTooLong && !isWellFormed(data) {
		x.shared.Set("Accept-Encoding", "identity")
		return vvRefuse(http.StatusUnsupportedMediaType, "unsupported-media-type", "The Content-Encoding is not supported")
	}
	status := http.StatusBadRequest
	if fault.Kind == "limit-exceeded" {
		status = http.StatusRequestEntityTooLarge
	}
	refusal := vvRefuse(status, fault.Kind, vvShortDetail(fault.Error()))
	refusal.members["path"], refusal.members["offset"] = vvShortPath(fault.Path), fault.Offset
	if x.isJSON {
		delete(refusal.members, "offset")
	}
	return refusal
}

// vvShortPath cuts each long key, and drops the steps that would make a problem long. Both come from the sender.
func vvShortPath(path []any) []any {
	const longestKey, longestPath = 100, 4096
	steps, size := []any{}, 0
	for _, step := range path {
		if key, ok := step.(string); ok && utf8.RuneCountInString(key) > longestKey {
			step = fmt.Sprintf("%.*s…", longestKey, key)
		}
		text, _ := json.Marshal(step)
		if size += len(text) + 1; size > longestPath {
			break
		}
		steps = append(steps, step)
	}
	return steps
}

// vvShortDetail drops the middle, since a message ends with its cause.
func vvShortDetail(detail string) string {
	const half = 1024
	if len(detail) <= 2*half {
		return detail
	}
	return strings.ToValidUTF8(detail[:half]+"…"+detail[len(detail)-half:], "")
}

func vvIsVector(data []byte) bool {
	d := vvDecoder{data: data, limits: vvNoLimits}
	var outer vvFrame
	return d.start() && d.enter(&outer) && d.leave(outer)
}

// readBody reads at most one byte past the limit.
func (x *vvExchange) readBody(limit int) ([]byte, error) {
	body := vvBufferFor(x.r.ContentLength)
	err := x.receive(body, vvOneMore(limit), vvPatience)
	var tooLarge *http.MaxBytesError
	switch {
	case err == nil && (body.Len() > 0 || x.r.ContentLength <= 0):
		return body.Bytes(), nil
	case err == nil:
		x.report(errors.New("other code has read the body already"))
		return nil, vvRefuse(http.StatusInternalServerError, "invalid-input", "The server could not read the request")
	case errors.As(err, &tooLarge):
		return nil, vvRefuse(http.StatusRequestEntityTooLarge, "limit-exceeded", fmt.Sprintf("The body is above %d bytes", tooLarge.Limit))
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, vvRefuse(http.StatusRequestTimeout, "read-failed", "The body did not arrive in time")
	}
	return nil, vvRefuse(http.StatusBadRequest, "read-failed", "The body could not be read")
}

// receive copies up to limit bytes of the body. Go 1.19 has no deadline for one request's reads,
// so the copy runs aside. After an error, the writer may still be in use.
func (x *vvExchange) receive(to io.Writer, limit int64, patience time.Duration) error {
	x.hasAskedForBody = true
	body, done := x.r.Body, make(chan error, 1)
	go func() {
		done <- vvCatch(func() error {
			_, err := io.CopyN(to, body, limit)
			return err
		})
	}()
	if deadline, ok := x.r.Context().Deadline(); ok && time.Until(deadline) < patience {
		patience = time.Until(deadline)
	}
	timer := time.NewTimer(patience)
	defer timer.Stop()
	err := os.ErrDeadlineExceeded
	select {
	case err = <-done:
	case <-timer.C:
		x.stalled = done
	}
	if x.isPastBody = err != nil; err == nil || err == io.EOF {
		return nil
	}
	x.abandonBody()
	return err
}

// abandonBody keeps net/http from waiting for the rest of the body before it sends the reply.
func (x *vvExchange) abandonBody() {
	// Over HTTP/2 it does not wait, and other requests share the connection.
	if x.r.ProtoMajor < 2 {
		x.w.Header().Set("Connection", "close")
	}
}

// endStalledRead lets nothing read the body after the handler has returned, if the server can end a read.
// A deadline at any other time would lengthen the server's ReadTimeout, or cancel a later call.
func (x *vvExchange) endStalledRead() {
	if x.stalled == nil || len(x.stalled) > 0 {
		return
	}
	w, ok := vvWriterWith[interface{ SetReadDeadline(time.Time) error }](x.w)
	if !ok || w.SetReadDeadline(time.Unix(1, 0)) != nil {
		return
	}
	// A middleware's body may wait for something else than the connection.
	timer := time.NewTimer(time.Second)
	defer timer.Stop()
	select {
	case <-x.stalled:
	case <-timer.C:
	}
}

// vvWriterWith looks through the wrappers of middleware for a method, as later versions of Go do.
func vvWriterWith[Method any](w http.ResponseWriter) (found Method, ok bool) {
	for {
		if found, ok = w.(Method); ok {
			return found, true
		}
		wrapper, ok := w.(interface{ Unwrap() http.ResponseWriter })
		if !ok {
			return found, false
		}
		w = wrapper.Unwrap()
	}
}

// dropBody reads the rest of a short body that nobody wants. A proxy that is still sending it would take a reset for a 502.
func (x *vvExchange) dropBody() {
	const mostDropped = 1 << 20
	if x.isPastBody || x.r.ContentLength == 0 {
		return
	}
	if x.r.ContentLength <= mostDropped && (x.hasAskedForBody || x.r.Header.Get("Expect") == "") {
		// The reply is the same whether or not the body comes.
		_ = x.receive(io.Discard, mostDropped+1, time.Second/2)
	}
	if !x.isPastBody {
		x.abandonBody()
	}
}

// reply sends what a route has returned. output is nil for a route that has none.
func (x *vvExchange) reply(output vvMessage, err error) error {
	if err != nil {
		return err
	}
	status, mediaType, body := http.StatusNoContent, "", []byte(nil)
	if output != nil {
		status, mediaType = http.StatusOK, x.binaryType(MediaType)
		if body, err = output.vvReply(); err != nil {
			return fmt.Errorf("cannot encode the output: %w", err)
		}
		if vvTakesJSON && x.negotiate("application/json", MediaType) {
			mediaType, body = "application/json", x.route.output.toJSON(body)
		}
	}
	x.setHeaders(true)
	if x.r.Method != http.MethodPost && vvIsCurrent(x.r.Header, x.own.Get("ETag")) {
		status, mediaType, body = http.StatusNotModified, "", nil
	}
	x.write(status, mediaType, body)
	return nil
}

func (x *vvExchange) write(status int, mediaType string, body []byte) {
	x.dropBody()
	header := x.w.Header()
	vvJoinVary(header)
	if mediaType != "" {
		header.Set("Content-Type", mediaType)
	}
	// Middleware that compresses sends another length.
	if body != nil && header.Get("Content-Encoding") == "" {
		header.Set("Content-Length", strconv.Itoa(len(body)))
	}
	x.hasBegun = true
	x.w.WriteHeader(status)
	if body != nil && x.r.Method != http.MethodHead {
		// It fails only if the client has left.
		_, _ = x.w.Write(body)
	}
}

// refusalFor gives the problem for an error, and whether that is declared. Of any other, the client sees nothing.
func (x *vvExchange) refusalFor(err error) (refusal *vvRefusal, isDeclared bool) {
	if refusal, ok := err.(*vvRefusal); ok {
		return refusal, false
	}
	// A user's error may panic when it is looked at, or hold data that does not fit.
	if fault := vvCatch(func() (fault error) {
		refusal, fault = x.declaredIn(err)
		return fault
	}); fault != nil {
		err = fmt.Errorf("cannot send a declared error: %w", fault)
	} else if refusal != nil {
		return refusal, true
	}
	// Returning the context's error is how a route answers a client that has left.
	if x.r.Context().Err() == nil || !errors.Is(err, context.Canceled) {
		x.report(err)
	} else if !x.hasBegun {
		// The status is for a middleware's log, and is the one that nginx logs.
		return vvRefuse(499, "client-left", "The request was cancelled"), false
	}
	return vvRefuse(http.StatusInternalServerError, "internal-error", "The server failed"), false
}

func (x *vvExchange) declaredIn(err error) (*vvRefusal, error) {
	if x.route == nil {
		return nil, nil
	}
	allowed := x.route.common
	if x.ctx != nil {
		allowed = x.route.allErrors()
	}
	for _, declared := range allowed {
		found := declared.find(err)
		if found == nil {
			continue
		}
		refusal := vvRefuse(declared.status, declared.kind, declared.detail)
		if holder, ok := found.(vvDataError); ok {
			message, err := holder.data().vvReply()
			if err != nil {
				return nil, err
			}
			refusal.members["bytes"], refusal.members["data"] = message, json.RawMessage(declared.form.toJSON(message))
		}
		return refusal, nil
	}
	return nil, nil
}

func (r *vvRefusal) text() []byte {
	// Its members are strings, numbers and JSON that is sound.
	text, _ := json.Marshal(r.members)
	return text
}

func (x *vvExchange) report(err error) {
	err = fmt.Errorf("route %s: %w", x.path, err)
	// A logger that fails has nobody to tell.
	_ = vvCatch(func() error {
		if x.onError == nil {
			log.Print(err)
		} else {
			x.onError(err)
		}
		return nil
	})
}

// toJSON takes a message that was just written.
func (f vvForm) toJSON(message []byte) []byte {
	// At depth 1, the message starts with the count 1.
	text, _ := vvToJSON(f.shape, &vvEncoder{out: message[f.depth:], depth: f.depth}, true)
	return text
}
