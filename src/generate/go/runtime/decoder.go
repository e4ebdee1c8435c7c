// Faults, and the rules of reading a vector.

package runtime

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"math/bits"
	"unicode/utf8"
)

// The index that precedes each element.
const vvUint, vvString, vvBytes = 0, 1, 2

const vvMaxSafe = 1<<53 - 1

// vvFaults keeps the fault of a function that returns false.
type vvFaults struct {
	err *Error
	// The size of the graph's table that is being read or written, or 0.
	nodes int
}

func (f *vvFaults) fail(kind string, offset int, detail string) bool {
	f.err = &Error{Kind: kind, Offset: offset, Detail: detail}
	return false
}

func (f *vvFaults) exceed(name string, limit, offset int) bool {
	return f.fail("limit-exceeded", offset, fmt.Sprintf("the message is above Limits.%s, which is %d", name, limit))
}

// within adds a step that leads to the fault, from the inside out.
func (f *vvFaults) within(step any) bool {
	f.err.Path = append([]any{step}, f.err.Path...)
	return false
}

// vvFrame is the vector being read.
type vvFrame struct {
	end, left int  // Where it ends, and how many elements are left.
	isInner   bool // Whether it lies in an element that is whole.
	// One more than the position of the innermost union's case, or 0.
	inCase int
	spread vvSpread
}

// vvNoLimits are for bytes of our own.
var vvNoLimits = Limits{MaxBytes: math.MaxInt, MaxElements: math.MaxInt, MaxDepth: math.MaxInt}

type vvDecoder struct {
	vvFaults
	vvFrame
	data                        []byte
	limits                      Limits
	isPrefix                    bool
	at, depth, elements, memory int
	// A copy of the data up to windowEnd, from which strings are cut.
	window string
	// Where that copy ends.
	windowEnd int
	// Where the latest position or code of a case starts, and the value of the latest signed integer.
	caseStart, valueStart int
	// How the next vector lies in this one.
	next vvSpread
}

func (d *vvDecoder) start() bool {
	if d.end = len(d.data); d.end > d.limits.MaxBytes {
		d.end = d.limits.MaxBytes
		return d.isPrefix || d.exceed("MaxBytes", d.end, 0)
	}
	return true
}

func (d *vvDecoder) truncated() bool {
	// A caller waits for more bytes after truncated, and none can mend this.
	if d.isPrefix && d.isInner {
		return d.fail("invalid-value", d.at, "a field is cut inside a whole element")
	}
	if d.end == d.limits.MaxBytes && d.end < len(d.data) {
		return d.exceed("MaxBytes", d.end, 0)
	}
	return d.fail("truncated", d.at, "the input ends in a field")
}

func (d *vvDecoder) varint(v *uint64) bool {
	if d.at >= d.end || bits.LeadingZeros8(^d.data[d.at]) >= d.end-d.at {
		return d.truncated()
	}
	size := 1 + bits.LeadingZeros8(^d.data[d.at])
	value := uint64(d.data[d.at]) & (0xff >> size)
	for _, next := range d.data[d.at+1 : d.at+size] {
		value = value<<8 | uint64(next)
	}
	*v, d.at = value, d.at+size
	return true
}

// number reads a varint that JavaScript could hold.
func (d *vvDecoder) number(v *uint64) bool {
	start := d.at
	return d.varint(v) && (*v <= vvMaxSafe || d.fail("overflow", start, "the number is above 2^53-1"))
}

// index starts the next element.
func (d *vvDecoder) index(v *uint64) bool {
	start := d.at
	d.left--
	return (d.left >= 0 || d.fail("missing-field", start, "the vector ends without this value")) &&
		d.varint(v) && (*v <= vvBytes || d.fail("unknown-index", start, "the index is not 0, 1 or 2"))
}

func (d *vvDecoder) expect(index uint64) bool {
	start, found := d.at, index
	if d.left > 0 && start < d.end && uint64(d.data[start]) == index {
		d.at, d.left = start+1, d.left-1
		return true
	}
	return d.index(&found) && (found == index || d.fail("type-mismatch", start, "the element is of another kind"))
}

// header reads an index and the number after it, which mostly takes one byte or two.
func (d *vvDecoder) header(index uint64, v *uint64) bool {
	next := d.data[d.at:d.end]
	if d.left <= 0 || len(next) < 3 || uint64(next[0]) != index || next[1] >= 0xc0 {
		return d.expect(index) && d.number(v)
	} else if d.left--; next[1] < 0x80 {
		*v, d.at = uint64(next[1]), d.at+2
	} else {
		*v, d.at = uint64(next[1]&0x3f)<<8|uint64(next[2]), d.at+3
	}
	return true
}

// payload steps over a string or bytes, and returns nil after a fault.
func (d *vvDecoder) payload(length uint64, isText bool) []byte {
	if length > uint64(d.end-d.at) && !d.truncated() {
		return nil
	}
	payload := d.data[d.at : d.at+int(length)]
	if isText && !utf8.Valid(payload) && !d.fail("invalid-utf8", d.at, "the string is not UTF-8") {
		return nil
	}
	d.at += len(payload)
	return payload
}

func (d *vvDecoder) element(index uint64) []byte {
	var length uint64
	if !d.header(index, &length) {
		return nil
	}
	return d.payload(length, index == vvString)
}

// isAtEnd tells whether the vector has ended where it may.
func (d *vvDecoder) isAtEnd() bool { return d.left == 0 && !d.spread.needsAll() }

// skip steps over an element, if one is left. It does not check text.
func (d *vvDecoder) skip() bool {
	var index, n uint64
	return d.isAtEnd() || d.index(&index) &&
		(index == vvUint && d.varint(&n) || index != vvUint && d.number(&n) && d.payload(n, false) != nil)
}

func (d *vvDecoder) spend(count uint64, start int) bool {
	if d.limits.MaxElements < d.elements || count > uint64(d.limits.MaxElements-d.elements) {
		return d.exceed("MaxElements", d.limits.MaxElements, start)
	}
	d.elements += int(count)
	return true
}

// enterPayload limits reading to a bytes element, and saves the frame around it.
func (d *vvDecoder) enterPayload(outer *vvFrame) bool {
	payload := d.element(vvBytes)
	*outer, d.at, d.end, d.isInner = d.vvFrame, d.at-len(payload), d.at, true
	return payload != nil
}

// enter starts a vector, and saves the frame for leave.
func (d *vvDecoder) enter(outer *vvFrame) bool {
	if d.next.kind != 0 {
		return d.enterSpread(outer)
	}
	start, count := d.at, uint64(0)
	if d.depth++; d.depth > 1 && !d.enterPayload(outer) {
		return false
	}
	at := d.at
	ok := (d.depth <= d.limits.MaxDepth || d.exceed("MaxDepth", d.limits.MaxDepth, start)) && d.number(&count) && d.spend(count, at)
	d.left, d.spread = int(count), vvSpread{}
	return ok
}

// leave skips any elements that are left, and ends the vector.
func (d *vvDecoder) leave(outer vvFrame) bool {
	if d.spread.kind != 0 {
		return d.leaveSpread(outer)
	}
	for d.left > 0 {
		if !d.skip() {
			return false
		}
	}
	isWhole := d.at == d.end || d.depth == 1 && d.isPrefix
	d.depth, d.vvFrame = d.depth-1, outer
	return isWhole || d.fail("trailing-bytes", d.at, "data follows the vector")
}

// hasCount checks a vector whose shape fixes its count.
func (d *vvDecoder) hasCount(expected, start int) bool {
	kind := "invalid-value"
	if d.left < expected {
		kind = "missing-field"
	}
	return d.left == expected || d.fail(kind, start, fmt.Sprintf("the vector has count %d, expected %d", d.left, expected))
}

// take accounts for memory, since a struct may be far larger than its bytes.
func (d *vvDecoder) take(count int, size uintptr) bool {
	d.memory += int((uint64(count)*uint64(size) + 15) / 16)
	return d.memory/8 <= d.limits.MaxElements || d.memory/8 <= 1<<18 ||
		d.fail("limit-exceeded", d.at, "the value takes more memory than Limits.MaxElements allows")
}

// vvKeep gives the caller a decoded value only if it is whole.
func vvKeep[T any](d *vvDecoder, v, fresh *T, ok bool) error {
	if !ok {
		return d.err
	}
	*v = *fresh
	return nil
}

func (d *vvDecoder) used(err error) (int, error) {
	if err != nil {
		return 0, err
	}
	return d.at, nil
}

// vvNextFrame reads a frame of a service's stream. One that has no kind counts as a heartbeat.
func vvNextFrame(r *bufio.Reader, limits Limits) (kind uint64, payload []byte, err error) {
	err = vvReadMessage(r, limits, func(data []byte) error {
		d := vvDecoder{data: data, limits: limits}
		var outer vvFrame
		kind = 3
		ok := d.start() && d.enter(&outer)
		if ok && d.left > 0 && d.at < d.end && data[d.at] == vvUint {
			ok = vvReadU64(&d, &kind)
		}
		if ok && (kind == 0 || kind == 2) {
			payload = d.element(vvBytes - kind/2)
			ok = payload != nil
		}
		if !ok || !d.leave(outer) {
			return d.err
		}
		return nil
	})
	return kind, payload, err
}

// vvReadMessage gathers the bytes of one message. It stops at a fault, which decode then reports.
func vvReadMessage(r *bufio.Reader, limits Limits, decode func([]byte) error) error {
	var message bytes.Buffer
	var err error
	gather := func(size uint64) bool {
		if size > uint64(limits.MaxBytes-message.Len()) {
			err = &Error{Kind: "limit-exceeded", Detail: "the message is above Limits.MaxBytes"}
		} else if _, err = io.CopyN(&message, r, int64(size)); err == io.EOF && message.Len() > 0 {
			err = nil
			return false
		}
		return err == nil
	}
	varint := func(v *uint64) bool {
		at := message.Len()
		return gather(1) && gather(uint64(bits.LeadingZeros8(^message.Bytes()[at]))) &&
			(&vvDecoder{data: message.Bytes(), at: at, vvFrame: vvFrame{end: message.Len()}}).varint(v)
	}
	var count, index, n uint64
	for ok := varint(&count) && count <= uint64(limits.MaxElements); ok && count > 0; count-- {
		ok = varint(&index) && index <= vvBytes && varint(&n) && (index == vvUint || gather(n))
	}
	if err != nil {
		return err
	}
	return decode(message.Bytes())
}
