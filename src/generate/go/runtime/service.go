// What the handler and the client both know of a service.

package runtime

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"net/http"
	"regexp"
	"strings"
	"time"
)

const vvStreamType, vvProblemType = MediaType + ".stream", "application/problem+json"

// The first element of a stream's frame.
const vvItemFrame, vvEndFrame, vvErrorFrame = 0, 1, 2

// vvPatience is how long a request's body may take, and how long a stream may be silent.
var vvPatience = 30 * time.Second

// vvMessage is a value of any type in this file.
type vvMessage interface {
	AppendBinary([]byte) ([]byte, error)
	// vvReply leaves out what the value has kept, which a caller must not be shown.
	vvReply() ([]byte, error)
}

// vvTarget is a pointer to one.
type vvTarget interface {
	vvMessage
	UnmarshalLimited([]byte, Limits) error
}

// vvForm finds the JSON form of a message. A vector has depth 0, and anything else lies in one.
type vvForm struct{ shape, depth int }

// vvRoute is what the definition says of a route.
type vvRoute struct {
	path              string
	takesGet, streams bool
	limit             func(*Limits) // Sets the route's own limits, if it has any.
	errors            []vvDeclared  // Its own and those of its group.
	common            []vvDeclared  // Those of the whole service, which its guard may give too.
	// The JSON forms of what it takes and gives.
	input, output vvForm
}

func (r *vvRoute) limits() Limits {
	limits := DefaultLimits
	if r.limit != nil {
		r.limit(&limits)
	}
	return limits
}

func (r *vvRoute) allErrors() []vvDeclared {
	return append(append([]vvDeclared(nil), r.errors...), r.common...)
}

// vvDeclared is an error that the definition declares.
type vvDeclared struct {
	kind, detail string
	status       int
	form         vvForm
	fresh        func() error
	find         func(error) error // Gives the error of this type in a chain, or nil.
}

// vvDataError is a declared error that has data.
type vvDataError interface{ data() vvTarget }

// vvErrorOf is a pointer to the struct of a declared error.
type vvErrorOf[E any] interface {
	*E
	error
}

func vvDeclare[E any, P vvErrorOf[E]](kind, detail string, status int, form vvForm) vvDeclared {
	find := func(err error) error {
		var found P
		if !errors.As(err, &found) {
			return nil
		}
		return found
	}
	return vvDeclared{kind, detail, status, form, func() error { return P(new(E)) }, find}
}

// vvHeaderValue joins the lines of a header, so that a second line cannot hide behind the first.
func vvHeaderValue(header http.Header, name string) string {
	return strings.Join(header.Values(name), ", ")
}

// vvMediaTypeOf gives the Content-Type in lower case, without its parameters.
func vvMediaTypeOf(header http.Header) string {
	name, _, _ := strings.Cut(vvHeaderValue(header, "Content-Type"), ";")
	return strings.ToLower(strings.TrimSpace(name))
}

// vvOneMore is how much to read of a body, to learn whether it passes a limit.
func vvOneMore(limit int) int64 {
	if int64(limit) == math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(limit) + 1
}

// vvDecodeBody takes a body that may have been cut just past MaxBytes. As in TypeScript, an earlier fault comes first.
func vvDecodeBody(data []byte, limits Limits, target vvTarget) error {
	most := limits.MaxBytes
	limits.MaxBytes = math.MaxInt
	err := target.UnmarshalLimited(data, limits)
	var fault *Error
	if err == nil && len(data) > most || errors.As(err, &fault) && fault.Kind == "truncated" && vvOutgrows(data, fault.Offset, most) {
		return &Error{Kind: "limit-exceeded", Detail: fmt.Sprintf("the message is above %d bytes", most)}
	}
	if fault != nil {
		fault.Detail += vvHintFor(data)
	}
	return err
}

// vvHintFor names what a platform may have done to a message on its way. It shows none of the bytes.
func vvHintFor(data []byte) string {
	start := data
	if len(start) > 64 {
		start = start[:64]
	}
	switch {
	case vvIsVectorInBase64(start):
		return "; the body looks like base64, so decode that first"
	case vvStartOfJSON.Match(start):
		return "; the body looks like JSON, so send the bytes themselves"
	case bytes.Contains(data, []byte("\ufffd")):
		return "; the body holds U+FFFD, so it may have been read as text on its way"
	}
	return ""
}

// vvStartOfJSON matches no vector, since each has an index of 0, 1 or 2 near its start.
var vvStartOfJSON = regexp.MustCompile("^\ufeff?\\s*[\\[{\"][^\x00-\x08]+$")

func vvIsVectorInBase64(text []byte) bool {
	digits := strings.NewReplacer("-", "+", "_", "/", "=", "").Replace(strings.Join(strings.Fields(string(text)), ""))
	// The sample may end anywhere, and a lone last digit is no byte.
	if len(digits)%4 == 1 {
		digits = digits[:len(digits)-1]
	}
	data, err := base64.RawStdEncoding.DecodeString(digits)
	if err != nil || len(data) == 0 {
		return false
	}
	if at := 1 + bits.LeadingZeros8(^data[0]); at < len(data) {
		return data[at] <= vvBytes
	}
	return data[0] == 0
}

// vvOutgrows reports whether the field that is cut at this offset would take the message above a size.
func vvOutgrows(data []byte, offset, most int) bool {
	d := vvDecoder{data: data, vvFrame: vvFrame{end: len(data)}}
	var index, n uint64
	for ok := d.varint(&n); ok; d.at += int(n) {
		if ok = d.varint(&index) && d.varint(&n); !ok || index == vvUint {
			n = 0
		} else if n > uint64(d.end-d.at) {
			return d.at == offset && (d.at > most || n > uint64(most-d.at))
		}
	}
	size := 1
	if d.at < d.end {
		size += bits.LeadingZeros8(^data[d.at])
	}
	return d.at == offset && size > most-d.at
}
