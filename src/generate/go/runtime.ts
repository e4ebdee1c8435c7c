/** The exported names of the runtime. */
export const RUNTIME_NAMES: readonly string[] = [
  "DefaultLimits",
  "Entry",
  "Error",
  "Limits",
  "MediaType",
  "Nullable",
  "UUID",
];

/** What follows "read" or "write" in the names of its functions. */
export const RUNTIME_STEMS: readonly string[] = [
  ...[
    "Uint",
    "U64",
    "Int",
    "I64",
    "Bool",
    "Float",
    "Date",
    "String",
    "Bytes",
    "Bits",
    "UUID",
    "JSON",
  ],
  ...[
    "Numbers",
    "Enum",
    "Pointer",
    "Nullable",
    "Fallback",
    "Slice",
    "Set",
    "Map",
    "Entries",
    "Key",
  ],
];

export const IMPORTS = `import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"math/bits"
	"sort"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)`;

export const PUBLIC_TYPES: string = String
  .raw`// MediaType is the Content-Type of a message.
const MediaType = "application/vnd.variantvector"

// Error says why bytes could not be decoded, or a value encoded.
type Error struct {
	// Kind is the same string as in TypeScript, such as "truncated".
	Kind string

	// Offset is where the faulty field starts. It is 0 for an error in encoding.
	Offset int

	// Path leads to the faulty part. Each step is a string or an int.
	Path []any

	// Detail is the cause, for a person to read.
	Detail string
}

// Error gives the kind, the place and the cause.
func (e *Error) Error() string {
	var path strings.Builder
	for _, step := range e.Path {
		if name, ok := step.(string); ok {
			fmt.Fprintf(&path, "[%.100q]", name)
		} else {
			fmt.Fprintf(&path, "[%d]", step)
		}
	}
	return fmt.Sprintf("%s in message%s at offset %d: %s", e.Kind, path.String(), e.Offset, e.Detail)
}

// Limits bound what one message may cost.
type Limits struct {
	// MaxBytes is the size of the largest message.
	MaxBytes int

	// MaxElements counts elements, bits and JSON values over the whole message.
	MaxElements int

	// MaxDepth is the most vectors inside one another, the message included.
	MaxDepth int
}

// DefaultLimits apply to UnmarshalBinary, and its MaxDepth to encoding too.
// Change it only before the first use, or call UnmarshalLimited.
var DefaultLimits = Limits{MaxBytes: 8 << 20, MaxElements: 1 << 18, MaxDepth: 64}

// Nullable is a value or null. A pointer to it has absent as a third state.
type Nullable[T any] struct {
	// Value means nothing unless Valid is set.
	Value T

	// Valid is false for null.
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
}`;

export const WIRE: string = String.raw`// The index that precedes each element.
const (
	indexUint = iota
	indexString
	indexBytes
)

const (
	maxSafeInteger = 1<<53 - 1
	maxTime        = 8_640_000_000_000_000
	canonicalNaN   = 0x7ff8_0000_0000_0000

	// A count is only declared, so a longer slice grows as its items come.
	mostReserved = 256

	// A string keeps its window alive, so a window stays small.
	windowSize = 256
)

func fault(kind string, offset int, detail string) *Error {
	return &Error{Kind: kind, Offset: offset, Detail: detail}
}

// within adds the steps that lead to the fault. Path is backwards until finished.
func (e *Error) within(steps ...any) *Error {
	for i := len(steps) - 1; i >= 0; i-- {
		e.Path = append(e.Path, steps[i])
	}
	return e
}

func (e *Error) finished() error {
	for i, j := 0, len(e.Path)-1; i < j; i, j = i+1, j-1 {
		e.Path[i], e.Path[j] = e.Path[j], e.Path[i]
	}
	return e
}

// isUTF8 takes ASCII in whole words, where utf8.Valid ends byte by byte.
func isUTF8(text []byte) bool {
	var allBits uint64
	if len(text) < 8 {
		for _, char := range text {
			allBits |= uint64(char)
		}
	} else {
		allBits = binary.LittleEndian.Uint64(text[len(text)-8:])
		for rest := text; len(rest) > 8; rest = rest[8:] {
			allBits |= binary.LittleEndian.Uint64(rest)
		}
	}
	return allBits&0x8080_8080_8080_8080 == 0 || utf8.Valid(text)
}

// frame is the vector being read: where it ends, and how many elements are left.
type frame struct{ end, left int }

type decoder struct {
	frame
	data     []byte
	at       int
	depth    int
	elements int
	limits   Limits

	// window is a copy of the data up to windowEnd, from which strings are cut.
	window    string
	windowEnd int
}

func unmarshal[T any](data []byte, limits Limits, v *T, read func(*decoder, *T) *Error) error {
	if len(data) > limits.MaxBytes {
		return fault("limit-exceeded", 0, "the message is above MaxBytes")
	}
	// One allocation for both.
	both := &struct {
		decoder
		fresh T
	}{decoder: decoder{frame: frame{end: len(data)}, data: data, limits: limits}}
	if err := read(&both.decoder, &both.fresh); err != nil {
		return err.finished()
	}
	*v = both.fresh
	return nil
}

// single reads a message that is a vector of one element.
func single[T any](read func(*decoder, *T) *Error) func(*decoder, *T) *Error {
	return func(d *decoder, v *T) *Error {
		outer, err := d.enter()
		if err != nil {
			return err
		}
		if d.left > 1 {
			return d.wrongCount(0, 1)
		}
		if err := read(d, v); err != nil {
			return err
		}
		return d.leave(outer)
	}
}

func (d *decoder) varint() (uint64, *Error) {
	size := 1
	if d.at < d.end {
		if first := d.data[d.at]; first < 0x80 {
			d.at++
			return uint64(first), nil
		}
		size += bits.LeadingZeros8(^d.data[d.at])
	}
	if size > d.end-d.at {
		return 0, fault("truncated", d.at, "the input ends in a varint")
	}
	value := uint64(d.data[d.at]) & (0xff >> size)
	for _, next := range d.data[d.at+1 : d.at+size] {
		value = value<<8 | uint64(next)
	}
	d.at += size
	return value, nil
}

// number reads a varint that JavaScript could hold.
func (d *decoder) number() (uint64, *Error) {
	start := d.at
	value, err := d.varint()
	if value > maxSafeInteger {
		return 0, fault("overflow", start, "the number is above 2^53-1")
	}
	return value, err
}

// index starts the next element.
func (d *decoder) index() (uint64, *Error) {
	start := d.at
	if d.left == 0 {
		return 0, fault("missing-field", start, "the vector ends without this value")
	}
	d.left--
	index, err := d.varint()
	if index > indexBytes {
		return 0, fault("unknown-index", start, "the index is not 0, 1 or 2")
	}
	return index, err
}

// isNext tells whether an element with this index, in its shortest form, comes next.
func (d *decoder) isNext(index uint64) bool {
	return d.left > 0 && d.at < d.end && uint64(d.data[d.at]) == index
}

func (d *decoder) expect(expected uint64) *Error {
	if d.isNext(expected) {
		d.at, d.left = d.at+1, d.left-1
		return nil
	}
	start := d.at
	index, err := d.index()
	if err == nil && index != expected {
		names := [...]string{"an integer", "a string", "bytes"}
		return fault("type-mismatch", start, "the element is "+names[index]+", expected "+names[expected])
	}
	return err
}

// integer reads an integer element, and tells where its value starts.
func (d *decoder) integer() (value uint64, start int, err *Error) {
	if err = d.expect(indexUint); err == nil {
		start = d.at
		value, err = d.varint()
	}
	return value, start, err
}

// payload reads what follows the index of a string or of bytes.
func (d *decoder) payload(index uint64) ([]byte, *Error) {
	length, err := d.number()
	if err != nil {
		return nil, err
	}
	if length > uint64(d.end-d.at) {
		return nil, fault("truncated", d.at, "the input ends in a payload")
	}
	payload := d.data[d.at : d.at+int(length)]
	if index == indexString && !isUTF8(payload) {
		return nil, fault("invalid-utf8", d.at, "the string is not UTF-8")
	}
	d.at += len(payload)
	return payload, nil
}

func (d *decoder) element(index uint64) ([]byte, *Error) {
	if err := d.expect(index); err != nil {
		return nil, err
	}
	return d.payload(index)
}

// skip steps over an element, if one is left.
func (d *decoder) skip() *Error {
	if d.left == 0 {
		return nil
	}
	index, err := d.index()
	if err != nil {
		return err
	}
	if index == indexUint {
		_, err = d.varint()
	} else {
		_, err = d.payload(index)
	}
	return err
}

// marker steps over a zero with this index, which stands for absent or null.
func (d *decoder) marker(index uint64) (bool, *Error) {
	start, left := d.at, d.left
	if start < d.end && d.data[start] <= indexBytes && !d.isNext(index) {
		return false, nil
	}
	if found, err := d.index(); err == nil && found == index {
		if value, err := d.number(); value == 0 {
			return true, err
		}
	}
	d.at, d.left = start, left
	return false, nil
}

func (d *decoder) absent(index uint64) (bool, *Error) {
	if d.left == 0 {
		return true, nil
	}
	return d.marker(index)
}

func (d *decoder) spend(count uint64, start int) *Error {
	if d.limits.MaxElements < d.elements || count > uint64(d.limits.MaxElements-d.elements) {
		return fault("limit-exceeded", start, "the message is above MaxElements")
	}
	d.elements += int(count)
	return nil
}

func (d *decoder) count() (int, *Error) {
	start := d.at
	count, err := d.number()
	if err == nil {
		err = d.spend(count, start)
	}
	return int(count), err
}

// enterPayload limits reading to a bytes element, and returns the frame around it.
func (d *decoder) enterPayload() (frame, *Error) {
	payload, err := d.element(indexBytes)
	outer := d.frame
	d.at, d.end = d.at-len(payload), d.at
	return outer, err
}

// enter starts a vector, and returns the frame for leave.
func (d *decoder) enter() (outer frame, err *Error) {
	start := d.at
	if d.depth > 0 {
		if outer, err = d.enterPayload(); err != nil {
			return outer, err
		}
	}
	if d.depth++; d.depth > d.limits.MaxDepth {
		return outer, fault("limit-exceeded", start, "the vector nests deeper than MaxDepth")
	}
	d.left, err = d.count()
	return outer, err
}

func (d *decoder) enterPairs() (frame, *Error) {
	start := d.at
	outer, err := d.enter()
	if err == nil && d.left%2 != 0 {
		err = d.wrongCount(start, d.left+1)
	}
	return outer, err
}

// enterCase starts a union, and reads the position of its case.
func (d *decoder) enterCase(count uint32, retired ...uint32) (outer frame, position uint32, err *Error) {
	start := d.at
	if outer, err = d.enter(); err != nil {
		return outer, 0, err
	}
	if d.left != 2 {
		return outer, 0, d.wrongCount(start, 2)
	}
	start = d.at
	err = readEnum(d, &position, count, -1)
	for _, gone := range retired {
		if err == nil && position == gone {
			err = fault("invalid-value", start, "the case is retired")
		}
	}
	return outer, position, err
}

// leave skips what a newer schema added, and ends the vector.
func (d *decoder) leave(outer frame) *Error {
	for d.left > 0 {
		if err := d.skip(); err != nil {
			return err
		}
	}
	if d.at != d.end {
		return fault("trailing-bytes", d.at, "data follows the vector")
	}
	d.depth--
	d.frame = outer
	return nil
}

func (d *decoder) wrongCount(start, expected int) *Error {
	detail := fmt.Sprintf("the vector has count %d, expected %d", d.left, expected)
	if d.left < expected {
		return fault("missing-field", start, detail)
	}
	return fault("invalid-value", start, detail)
}

// capacity follows the bytes present, and an element takes two or more.
func (d *decoder) capacity() int {
	capacity := (d.end - d.at) / 2
	if capacity > d.left {
		capacity = d.left
	}
	if capacity > mostReserved {
		capacity = mostReserved
	}
	return capacity
}

type encoder struct {
	out   []byte
	depth int
}

var scratch = sync.Pool{New: func() any { return new([]byte) }}

// marshal drafts in reused memory, so that the result is allocated once.
func marshal(v interface{ AppendBinary([]byte) ([]byte, error) }) ([]byte, error) {
	kept := scratch.Get().(*[]byte)
	draft, err := v.AppendBinary((*kept)[:0])
	if err != nil || cap(draft) > 1<<20 {
		return draft, err
	}
	*kept = draft
	out := make([]byte, len(draft))
	copy(out, draft)
	scratch.Put(kept)
	return out, nil
}

// result gives back the slice as it was, if there is an error.
func (e *encoder) result(before []byte, err *Error) ([]byte, error) {
	if err != nil {
		return before, err.finished()
	}
	return e.out, nil
}

func appendVarint(out []byte, value uint64) []byte {
	switch {
	case value < 1<<7:
		return append(out, byte(value))
	case value < 1<<14:
		return binary.BigEndian.AppendUint16(out, 0x8000|uint16(value))
	case value < 1<<21:
		return append(out, 0xc0|byte(value>>16), byte(value>>8), byte(value))
	case value < 1<<28:
		return binary.BigEndian.AppendUint32(out, 0xe000_0000|uint32(value))
	case value >= 1<<56:
		return binary.BigEndian.AppendUint64(append(out, 0xff), value)
	}
	more := (bits.Len64(value) - 1) / 7
	out = append(out, byte(uint(0xff00)>>more)|byte(value>>(8*more)))
	for ; more > 4; more-- {
		out = append(out, byte(value>>(8*more-8)))
	}
	return binary.BigEndian.AppendUint32(out, uint32(value))
}

// header writes an index, then a value or a length.
func (e *encoder) header(index byte, value uint64) *Error {
	if value < 0x80 {
		e.out = append(e.out, index, byte(value))
	} else {
		e.out = appendVarint(append(e.out, index), value)
	}
	return nil
}

// enter starts a vector, and returns where it starts, for leave.
func (e *encoder) enter(count int) (int, *Error) {
	if e.depth > 0 {
		e.out = append(e.out, indexBytes, 0)
	}
	if e.depth++; e.depth > DefaultLimits.MaxDepth {
		return 0, fault("limit-exceeded", 0, "the value is cyclic or nests deeper than MaxDepth")
	}
	start := len(e.out)
	e.out = appendVarint(e.out, uint64(count))
	return start, nil
}

// enterCase starts a union, of which exactly one case must be set.
func (e *encoder) enterCase(isSet ...bool) (start, position int, err *Error) {
	count := 0
	for i, set := range isSet {
		if set {
			count, position = count+1, i
		}
	}
	if count != 1 {
		return 0, 0, fault("invalid-value", 0, fmt.Sprintf("the union has %d cases set, expected 1", count))
	}
	start, err = e.enter(2)
	e.header(indexUint, uint64(position))
	return start, position, err
}

// leave fills in the length of a nested vector, and moves it if that needs more room.
func (e *encoder) leave(start int) *Error {
	if e.depth--; e.depth == 0 {
		return nil
	}
	length := len(e.out) - start
	if length < 0x80 {
		e.out[start-1] = byte(length)
		return nil
	}
	var room [9]byte
	varint := appendVarint(room[:0], uint64(length))
	e.out = append(e.out, varint[1:]...)
	copy(e.out[start-1+len(varint):], e.out[start:start+length])
	copy(e.out[start-1:], varint)
	return nil
}`;
