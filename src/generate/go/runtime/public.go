// The exported names. One that starts with VV stands for a name that the generator chooses.

package runtime

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
)

//vv:part everyFile

// MediaType is the Content-Type of a message.
const MediaType = "application/vnd.variantvector"

// Error says why bytes could not be decoded, or a value encoded.
type Error struct {
	Kind   string // As in TypeScript, such as "truncated".
	Offset int    // Where the faulty field starts, or 0 in encoding.
	Path   []any  // The names and positions that lead to the faulty part.
	Detail string // The cause, for a person to read.
}

// Error gives the kind, the place and the cause.
func (e *Error) Error() string {
	path := ""
	for _, step := range e.Path {
		if name, ok := step.(string); ok {
			step = fmt.Sprintf("%.100q", name)
		}
		path += fmt.Sprintf("[%v]", step)
	}
	return fmt.Sprintf("%s in message%s at offset %d: %s", e.Kind, path, e.Offset, e.Detail)
}

// Is matches by kind, as in errors.Is(err, &Error{Kind: "truncated"}).
func (e *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other != nil && other.Kind == e.Kind
}

// Limits bound what one message may cost. Zero allows nothing, so start from DefaultLimits.
type Limits struct {
	MaxBytes    int  // The size of the largest message.
	MaxElements int  // Its elements, bits and JSON values. Each may also take 128 bytes of memory.
	MaxDepth    int  // The most vectors inside one another, the message included.
	KeepUnknown bool // Whether a struct keeps what a newer schema added. Turn it off for a stranger's bytes.
}

// DefaultLimits apply unless others are given. Change them only before the first use.
var DefaultLimits = Limits{MaxBytes: 8 << 20, MaxElements: 1 << 18, MaxDepth: 64, KeepUnknown: true}

// Nullable is a value, or null if Valid is false. A pointer to it has absent as a third state.
type Nullable[T any] struct {
	Value T
	Valid bool
}

// Entry is one pair of a map whose keys Go cannot compare soundly.
type Entry[K, V any] struct {
	Key   K
	Value V
}

// UUID is the 16 bytes of a UUID.
type UUID [16]byte

// String gives the usual form, in lower case.
func (u UUID) String() string {
	return fmt.Sprintf("%x-%x-%x-%x-%x", u[:4], u[4:6], u[6:8], u[8:10], u[10:])
}

//vv:part withStreams

// VVFrame is one frame of a service's stream.
type VVFrame struct {
	Kind    uint64 // 0 for an item, 1 for the end and 2 for an error. Skip any other.
	Payload []byte // An item's message, or an error's problem as JSON.
}

// UnmarshalFrom reads the next frame, or returns io.EOF if there is none.
func (v *VVFrame) UnmarshalFrom(r *bufio.Reader) error {
	kind, payload, err := vvNextFrame(r, DefaultLimits)
	if err == nil {
		v.Kind, v.Payload = kind, payload
	}
	return err
}

//vv:part withServices

// VVProblem is a refusal that the route does not declare. A client returns it as a pointer.
type VVProblem struct {
	Status int    // The HTTP status, or that of a stream's error.
	Kind   string // Such as "limit-exceeded", or "http-status" if the reply names none.
	Detail string // The server's words, or the start of a reply that is text.
}

// Error quotes what came from the server, so that it is safe to print.
func (p *VVProblem) Error() string {
	return fmt.Sprintf("the server answered %d, %.100q: %.300q", p.Status, p.Kind, p.Detail)
}

// VVReplyHeader gives a guard or a route the headers of its reply. Those of a guard go with every
// reply, and those of a route with a success or a declared error. A stream's reply has begun
// before its route runs. Outside a call, the result belongs to no reply.
func VVReplyHeader(ctx context.Context) http.Header {
	if header, ok := ctx.Value(vvHeaderKey{}).(http.Header); ok {
		return header
	}
	return http.Header{}
}
