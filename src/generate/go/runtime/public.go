// The exported names that every file has.

package runtime

import "fmt"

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
