// Codes, and the vectors that are a code and then the fields of its case.

package runtime

import (
	"fmt"
	"math/bits"
)

const vvKnownCode = "the code belongs to a case, so it is not unknown"

// codeStart gives where the value of the element at start begins, which is after its index.
func (d *vvDecoder) codeStart(start int) int {
	return start + 1 + bits.LeadingZeros8(^d.data[start])
}

// refuseCode blames the code in the element at start.
func (d *vvDecoder) refuseCode(start int, reason string) bool {
	return d.fail("invalid-value", d.codeStart(start), "the code is "+reason)
}

func vvHasName[C comparable](code C, names map[C]string) bool {
	_, ok := names[code]
	return ok
}

func vvCodeName[C comparable](code C, names map[C]string) string {
	if name, ok := names[code]; ok {
		return name
	}
	return fmt.Sprint(code)
}

// vvFieldsIn says how the record of a case lies in the vector of its code.
func vvFieldsIn(isInline bool) vvSpread {
	if isInline {
		return vvSpread{kind: vvInline}
	}
	return vvSpread{kind: vvCase}
}

// enterCoded starts a vector whose code comes next. The record that follows is no level deeper.
func (d *vvDecoder) enterCoded(outer *vvFrame) bool {
	ok := d.enter(outer)
	d.depth, d.caseStart, d.next = d.depth-1, d.at, vvFieldsIn(d.spread.kind == vvInline)
	return ok
}

func (d *vvDecoder) leaveCoded(outer vvFrame) bool {
	d.depth++
	return d.leave(outer)
}

func (e *vvEncoder) enterCoded(start *int) bool {
	ok := e.enter(0, start)
	e.depth, e.marks, e.next = e.depth-1, vvMarks{}, vvFieldsIn(*start == vvInlined)
	return ok
}

// leaveCoded drops the absent fields at the end, unless others may follow them.
func (e *vvEncoder) leaveCoded(start int) bool {
	if e.depth++; start != vvInlined && e.endsInMarks() {
		e.out = e.out[:e.marks.start]
	}
	return e.leaveCounting(start)
}

// vvMarks is the latest run of absent values in one vector.
type vvMarks struct{ start, end, depth int }

func (e *vvEncoder) endsInMarks() bool { return e.marks.end == len(e.out) && e.marks.depth == e.depth }

// absent writes the mark that has this index.
func (e *vvEncoder) absent(index byte) bool {
	if !e.endsInMarks() {
		e.marks.start, e.marks.depth = len(e.out), e.depth
	}
	e.out = append(e.out, index, 0)
	e.marks.end = len(e.out)
	return true
}
