// The rules of writing a vector.

package runtime

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

type vvEncoder struct {
	vvFaults
	out   []byte
	depth int
	// Whether what a struct has kept is written back.
	writesKept bool
	// One more than the position of the innermost union's case, or 0.
	inCase int
	// How many more elements the JSON that is being converted may stand for, without its absent fields and with them.
	room, roomWithAbsent int
	// How the next vector lies in this one.
	next  vvSpread
	marks vvMarks
}

// vvEncoders hold reused memory to draft in, so that a result is allocated once.
var vvEncoders = sync.Pool{New: func() any { return new(vvEncoder) }}

func vvNewEncoder(writesKept bool) *vvEncoder {
	e := vvEncoders.Get().(*vvEncoder)
	e.writesKept = writesKept
	return e
}

// appendTo ends the use of an encoder from the pool.
func (e *vvEncoder) appendTo(b []byte, ok bool) ([]byte, error) {
	if !ok {
		return b, e.err
	}
	if b = append(b, e.out...); cap(e.out) <= 1<<20 {
		e.out = e.out[:0]
		vvEncoders.Put(e)
	}
	return b, nil
}

// vvAppendVarint is short enough to be inlined.
func vvAppendVarint(out []byte, value uint64) []byte {
	if value < 0x80 {
		return append(out, byte(value))
	}
	return vvAppendLong(out, value)
}

func vvAppendLong(out []byte, value uint64) []byte {
	size := (bits.Len64(value) + 6) / 7
	if size == 2 {
		return append(out, byte(value>>8)|0x80, byte(value))
	} else if size > 8 {
		return binary.BigEndian.AppendUint64(append(out, 0xff), value)
	}
	out = append(out, byte(uint(0xff00)>>(size-1))|byte(value>>(8*size-8)))
	for shift := 8*size - 16; shift >= 0; shift -= 8 {
		out = append(out, byte(value>>shift))
	}
	return out
}

// header writes an index, then a value or a length.
func (e *vvEncoder) header(index byte, value uint64) bool {
	e.out = vvAppendVarint(append(e.out, index), value)
	return true
}

// text writes a string element, and does not check it.
func (e *vvEncoder) text(text string) bool {
	e.out = append(vvAppendVarint(append(e.out, vvString), uint64(len(text))), text...)
	return true
}

// enter starts a vector, and notes where, for leave.
func (e *vvEncoder) enter(count int, start *int) bool {
	if e.depth++; e.next.kind != 0 {
		e.enterSpread(count, start)
	} else {
		if e.depth > 1 {
			e.out = append(e.out, vvBytes, 0)
		}
		*start, e.out = len(e.out), vvAppendVarint(e.out, uint64(count))
	}
	return e.depth <= DefaultLimits.MaxDepth || e.exceed("MaxDepth", DefaultLimits.MaxDepth, 0)
}

// leave fills in the length of a nested vector.
func (e *vvEncoder) leave(start int) bool {
	if e.depth--; e.depth > 0 && start >= 0 {
		e.replaceZero(start-1, len(e.out)-start)
	}
	return true
}

// replaceZero puts a number in the place that a zero has held. It is short enough to be inlined.
func (e *vvEncoder) replaceZero(at, number int) {
	if e.out[at] = byte(number); number >= 0x80 {
		e.widen(at, number)
	}
}

// widen moves what follows, to make room for a number of several bytes.
func (e *vvEncoder) widen(at, number int) {
	varint := vvAppendVarint(make([]byte, 0, 16), uint64(number))
	e.out = append(e.out, varint[1:]...)
	copy(e.out[at+len(varint):], e.out[at+1:])
	copy(e.out[at:], varint)
}
