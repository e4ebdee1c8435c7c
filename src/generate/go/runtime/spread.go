// Vectors with no header, whose elements stand in the vector around them.

package runtime

import "math"

type vvSpreadKind byte

const (
	vvRest    vvSpreadKind = iota + 1 // It takes all the elements that are left.
	vvCounted                         // An integer counts its items.
	vvInline                          // It ends with its last field.
	vvCase                            // It is the record that follows a code.
)

// vvSpread says how a vector lies in the one around it. It is zero for one that has a header.
type vvSpread struct {
	kind   vvSpreadKind
	isFlat bool
	width  int // The elements of each item or pair.
}

// needsAll tells whether even an optional value must have its element.
func (s vvSpread) needsAll() bool { return s.kind != 0 && s.kind != vvCase }

// itemsIn counts an item that is cut short as a whole one.
func (s vvSpread) itemsIn(elements int) int { return (elements + s.width - 1) / s.width }

// enterSpread gives the next vector its share of the elements that are left.
func (d *vvDecoder) enterSpread(outer *vvFrame) bool {
	start, spread, share := d.at, d.next, d.left
	if d.next = (vvSpread{}); spread.kind == vvCounted {
		var count int64
		if !d.signed(&count, 64) {
			return false
		}
		if count < 0 || count > int64(d.left/spread.width) {
			return d.fail("missing-field", d.valueStart, "the count needs more elements than the vector has")
		}
		share = int(count) * spread.width
	}
	*outer = d.vvFrame
	outer.left -= share
	d.left, d.spread = share, spread
	d.depth++
	return d.depth <= d.limits.MaxDepth || d.exceed("MaxDepth", d.limits.MaxDepth, start)
}

// leaveSpread gives back the elements that were not read.
func (d *vvDecoder) leaveSpread(outer vvFrame) bool {
	outer.left += d.left
	d.depth, d.vvFrame = d.depth-1, outer
	return true
}

// What enter notes in place of a start, for a vector that has no header.
const vvSpreadOut, vvInlined = -1, -2

func (e *vvEncoder) enterSpread(count int, start *int) {
	switch *start = vvSpreadOut; e.next.kind {
	case vvInline:
		*start = vvInlined
	case vvCounted:
		if !e.next.isFlat {
			count /= e.next.width
		}
		e.header(vvUint, uint64(count))
	}
	e.next = vvSpread{}
}

// leaveCounting ends a vector that was entered with the count 0, since its count was not known.
func (e *vvEncoder) leaveCounting(start int) bool {
	if start >= 0 {
		written := vvDecoder{data: e.out, at: start + 1, vvFrame: vvFrame{end: len(e.out), left: math.MaxInt}}
		for written.at < written.end && written.skip() {
		}
		e.replaceZero(start, math.MaxInt-written.left)
	}
	return e.leave(start)
}
