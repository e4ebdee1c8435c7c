// For a module with a route that streams. The generator chooses the name.

package runtime

import "bufio"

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
