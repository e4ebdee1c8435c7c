// What a newer schema added. A struct keeps it in a string: the case of a union in which it was
// read, the number of its elements, and then their bytes.

package runtime

import (
	"bytes"
	"encoding/binary"
)

// keepRest steps over the elements that are left. Those after an inline are not its own.
func (d *vvDecoder) keepRest(kept *string) bool {
	if d.spread.kind == vvInline {
		return true
	}
	start, count := d.at, d.left
	for d.left > 0 {
		if !d.skip() {
			return false
		}
	}
	return d.keep(kept, start, count)
}

// keep holds the elements that were just read from start.
func (d *vvDecoder) keep(kept *string, start, count int) bool {
	if !d.limits.KeepUnknown {
		return true
	}
	header := binary.LittleEndian.AppendUint64(make([]byte, 0, 16), uint64(d.inCase))
	*kept = string(binary.LittleEndian.AppendUint64(header, uint64(count))) + string(d.data[start:d.at])
	return d.take(1, 32)
}

// keepCase steps over the value of an unknown case.
func (d *vvDecoder) keepCase(kept *string) bool {
	d.inCase = 0
	return d.skip() && d.keep(kept, d.caseStart, 2)
}

// keptIn gives the elements that are to be written back. It is short enough to be inlined.
func (e *vvEncoder) keptIn(kept string) (count int, elements string) {
	if kept != "" {
		count, elements = e.unpack(kept)
	}
	return
}

func (e *vvEncoder) unpack(kept string) (count int, elements string) {
	header := []byte(kept[:16])
	// Cases that share a record may each have been extended in their own way.
	if inCase := int(binary.LittleEndian.Uint64(header)); !e.writesKept || e.next.kind == vvInline || inCase != 0 && inCase != e.inCase {
		return 0, ""
	}
	return int(binary.LittleEndian.Uint64(header[8:])), kept[16:]
}

func (e *vvEncoder) writeKept(elements string) bool {
	e.out = append(e.out, elements...)
	return e.mayWriteOpaque()
}

func (e *vvEncoder) mayWriteOpaque() bool {
	return e.nodes == 0 || e.fail("invalid-value", 0, "a graph's node holds elements of a newer schema, which may be positions")
}

// vvWriteUnknown writes a kept case in place of the position that was just written. That case has no place for a field that was set since.
func vvWriteUnknown[T any](e *vvEncoder, start int, kept string, v *T, read func(*vvDecoder, *T) bool, write func(*vvEncoder, *T) bool) bool {
	var d vvDecoder
	var blank T
	var was, is vvEncoder
	d.instead("\002\001\000")
	if !read(&d, &blank) || !write(&was, &blank) || !write(&is, v) || !bytes.Equal(was.out, is.out) {
		return e.fail("invalid-value", 0, "the union keeps a case of a newer schema, which has no place for these fields")
	}
	e.out = e.out[:start+1]
	return e.writeKept(kept)
}
