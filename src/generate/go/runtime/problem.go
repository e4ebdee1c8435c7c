// The exported names of a file with services. The generator chooses those that start with VV.

package runtime

import (
	"context"
	"fmt"
	"net/http"
)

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
