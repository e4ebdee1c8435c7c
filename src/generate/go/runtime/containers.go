// What optionals, unions and collections need.

package runtime

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"sort"
	"unsafe"
)

// marker finds a missing element, or steps over a zero with this index, which stands for absent or null.
func (d *vvDecoder) marker(index uint64) bool {
	if d.left == 0 || d.at < d.end && d.data[d.at] <= vvBytes && uint64(d.data[d.at]) != index {
		return d.isAtEnd()
	}
	start, left, value := d.at, d.left, uint64(1)
	ok := d.expect(index)
	if !ok {
		d.err = nil
	} else if !d.varint(&value) || value == 0 {
		return true
	}
	d.at, d.left = start, left
	return false
}

// instead turns to an element of the schema's own, such as a fallback, and gives the state for resume.
func (d *vvDecoder) instead(element string) vvDecoder {
	saved := *d
	*d = vvDecoder{data: []byte(element), window: element, windowEnd: len(element), depth: 1, memory: saved.memory}
	d.vvFrame, d.limits = vvFrame{end: len(element), left: 1}, vvNoLimits
	return saved
}

func (d *vvDecoder) resume(saved *vvDecoder, ok bool) bool {
	saved.err, saved.memory = d.err, d.memory
	size := len(d.data)
	*d = *saved
	return ok && d.take(size, 1)
}

// enterCase starts a union, and reads the position of its case. Only an open one takes any.
func (d *vvDecoder) enterCase(outer *vvFrame, position *uint64, count uint64, isOpen bool, retired ...uint64) bool {
	start := d.at
	ok := d.enter(outer) && d.hasCount(2, start)
	start = d.at
	ok = ok && (isOpen && vvReadU64(d, position) || !isOpen && vvReadPosition(d, position, count))
	for _, gone := range retired {
		ok = ok && (*position != gone || d.fail("invalid-value", start, "the case is retired"))
	}
	d.inCase, d.caseStart = int(*position)+1, start
	return ok
}

// choose finds the case of a union, of which exactly one must be set.
func (e *vvEncoder) choose(position *int, isSet ...bool) bool {
	count := 0
	for i, set := range isSet {
		if set {
			count, *position = count+1, i
		}
	}
	e.inCase = *position + 1
	return count == 1 || e.fail("invalid-value", 0, fmt.Sprintf("the union has %d cases set, expected 1", count))
}

func (e *vvEncoder) enterCase(start *int, position int) bool {
	return e.enter(2, start) && e.header(vvUint, uint64(position))
}

// vvShowCase prints a case's value, not its address.
func vvShowCase(name string, pointer any) string {
	value := reflect.ValueOf(pointer)
	for value.Kind() == reflect.Pointer && !value.IsNil() {
		value = value.Elem()
	}
	return fmt.Sprintf("%s(%+v)", name, value)
}

// hasSize checks the collection that comes next by its count, and stays before it.
func (d *vvDecoder) hasSize(elementsEach, least, most int64, rule string) bool {
	probe := *d
	ok := probe.enter(new(vvFrame))
	d.err = probe.err
	count := int64(probe.left)
	if ok && probe.spread.kind != 0 {
		count = int64(probe.spread.itemsIn(probe.left)) * elementsEach
	}
	return ok && (count%elementsEach != 0 || count >= least*elementsEach && count <= most*elementsEach || d.fail("invalid-value", d.at, rule))
}

// enterGraph notes the size of the table that comes next, which has at least its root, and stays before it.
func (d *vvDecoder) enterGraph() bool {
	probe := *d
	ok := probe.enter(new(vvFrame)) && (probe.left > 0 || probe.hasCount(1, d.at))
	d.err, d.nodes = probe.err, probe.left
	return ok
}

func (e *vvEncoder) enterGraph(nodes int) bool {
	e.nodes = nodes
	return nodes > 0 || e.fail("invalid-value", 0, "a graph has at least its root")
}

// isNode checks a ref. A node that is not in a table has no bound.
func (f *vvFaults) isNode(position uint64, start int) bool {
	return f.nodes == 0 || position < uint64(f.nodes) || f.fail("invalid-value", start, fmt.Sprintf("position %d is past the graph's %d nodes", position, f.nodes))
}

func vvReadRef(d *vvDecoder, v *uint64) bool {
	start := d.at
	return vvReadUint(d, v) && d.isNode(*v, start)
}

func vvWriteRef(e *vvEncoder, v *uint64) bool { return vvWriteUint(e, v) && e.isNode(*v, 0) }

// capacity follows the bytes present, and an element takes two or more.
func (d *vvDecoder) capacity() int {
	if d.left <= (d.end-d.at)/2 {
		return d.left
	}
	return (d.end-d.at)/2 + 1
}

// vvEnterSlice starts a vector, and makes room for all the items that can be read from it.
func vvEnterSlice[T any](d *vvDecoder, outer *vvFrame, v *[]T) bool {
	if !d.enter(outer) {
		return false
	}
	count := d.capacity()
	if d.spread.isFlat {
		count = d.spread.itemsIn(count)
	}
	if !d.take(count, unsafe.Sizeof((*v)[0])) {
		return false
	}
	*v = make([]T, count)
	return true
}

func vvNew[T any](d *vvDecoder, v **T) bool {
	*v = new(T)
	return d.take(1, unsafe.Sizeof(**v))
}

// vvKeys finds keys that repeat, as a JavaScript Map or Set would.
type vvKeys[K any] struct {
	write func(*vvEncoder, *K) bool
	seen  map[string]bool
}

func vvNewKeys[K any](write func(*vvEncoder, *K) bool) vvKeys[K] {
	return vvKeys[K]{write: write, seen: map[string]bool{}}
}

func (s vvKeys[K]) isNew(faults *vvFaults, key *K, start int) bool {
	var e vvEncoder
	if value := any(*key); value == float64(0) || value == float32(0) {
		e.header(vvUint, 0)
	} else if text, ok := any(key).(*json.RawMessage); ok {
		e.out = vvJSONIdentity(*text)
	} else {
		s.write(&e, key)
	}
	repeats := s.seen[string(e.out)]
	s.seen[string(e.out)] = true
	return !repeats || faults.fail("invalid-value", start, "the key repeats an earlier one")
}

// vvJSONIdentity compares an array or an object by its text, and the rest by value.
func vvJSONIdentity(text []byte) []byte {
	var value any
	if bytes.IndexAny(bytes.TrimSpace(text), "[{") == 0 || text != nil && json.Unmarshal(text, &value) != nil {
		return text
	}
	if value == 0.0 {
		value = 0.0
	}
	return fmt.Appendf(nil, "%#v", value)
}

func (s vvKeys[K]) reading(read func(*vvDecoder, *K) bool) func(*vvDecoder, *K) bool {
	return func(d *vvDecoder, key *K) bool {
		start := d.at
		return read(d, key) && s.isNew(&d.vvFaults, key, start) && d.take(1, 96)
	}
}

func (s vvKeys[K]) writing(e *vvEncoder, key *K) bool {
	return s.write(e, key) && s.isNew(&e.vvFaults, key, 0)
}

func vvReadItems[T any](d *vvDecoder, v *[]T, read func(*vvDecoder, *T) bool) bool {
	var outer vvFrame
	ok := vvEnterSlice(d, &outer, v)
	for i := 0; ok && d.left > 0; i++ {
		ok = read(d, &(*v)[i]) || d.within(i)
	}
	return ok && d.leave(outer)
}

func vvWriteItems[T any](e *vvEncoder, v *[]T, write func(*vvEncoder, *T) bool) bool {
	var start int
	ok := e.enter(len(*v), &start)
	for i := 0; ok && i < len(*v); i++ {
		ok = write(e, &(*v)[i]) || e.within(i)
	}
	return ok && e.leave(start)
}

// withinValue names the value of a dict by its key, and that of a map by its position.
func (f *vvFaults) withinValue(i int, key any, isDict bool) bool {
	return isDict && f.within(key) || !isDict && (f.within("value") || f.within(i))
}

func (d *vvDecoder) enterPairs(outer *vvFrame, size uintptr) bool {
	start := d.at
	// In a spread, a pair that is cut short is blamed for its missing value.
	return d.enter(outer) && (d.spread.kind != 0 || d.hasCount(d.left+d.left%2, start)) && d.take((d.capacity()+1)/2, size)
}

func vvReadMap[K comparable, V any](d *vvDecoder, v *map[K]V, readKey func(*vvDecoder, *K) bool, read func(*vvDecoder, *V) bool, isDict bool) bool {
	var outer vvFrame
	var entry Entry[K, V]
	// A table has up to three slots for each entry, and at least eight in all.
	if size := unsafe.Sizeof(entry); !d.enterPairs(&outer, 3*size) || d.left > 0 && !d.take(5, size) {
		return false
	}
	*v = make(map[K]V, d.capacity()/2)
	for i := 0; d.left > 0; i++ {
		entry = Entry[K, V]{}
		start := d.at
		ok := readKey(d, &entry.Key)
		if _, repeats := (*v)[entry.Key]; !ok || repeats && !d.fail("invalid-value", start, "the key repeats an earlier one") {
			return d.within("key") || d.within(i)
		}
		if !read(d, &entry.Value) {
			return d.withinValue(i, entry.Key, isDict)
		}
		(*v)[entry.Key] = entry.Value
	}
	return d.leave(outer)
}

func vvAscending[K ~uint32 | ~uint64 | int8 | int16 | int32 | int64 | ~string](a, b K) bool {
	return a < b
}

func vvAscendingBool(a, b bool) bool { return b && !a }

func vvAscendingUUID(a, b UUID) bool { return bytes.Compare(a[:], b[:]) < 0 }

// vvWriteMap goes in key order, so that equal maps give equal bytes.
func vvWriteMap[K comparable, V any](
	e *vvEncoder, v *map[K]V, writeKey func(*vvEncoder, *K) bool, write func(*vvEncoder, *V) bool, isDict bool, less func(a, b K) bool,
) bool {
	entries := make([]Entry[K, V], 0, len(*v))
	for key, value := range *v {
		entries = append(entries, Entry[K, V]{key, value})
	}
	sort.Slice(entries, func(i, j int) bool { return less(entries[i].Key, entries[j].Key) })
	return vvWriteEntries(e, &entries, writeKey, write, isDict)
}

func vvReadEntries[K, V any](d *vvDecoder, v *[]Entry[K, V], readKey func(*vvDecoder, *K) bool, read func(*vvDecoder, *V) bool) bool {
	var outer vvFrame
	if !d.enterPairs(&outer, unsafe.Sizeof((*v)[0])) {
		return false
	}
	*v = make([]Entry[K, V], (d.capacity()+1)/2)
	ok := true
	for i := 0; ok && d.left > 0; i++ {
		ok = (readKey(d, &(*v)[i].Key) || d.within("key") || d.within(i)) && (read(d, &(*v)[i].Value) || d.withinValue(i, nil, false))
	}
	return ok && d.leave(outer)
}

func vvWriteEntries[K, V any](e *vvEncoder, v *[]Entry[K, V], writeKey func(*vvEncoder, *K) bool, write func(*vvEncoder, *V) bool, isDict bool) bool {
	var start int
	ok := e.enter(2*len(*v), &start)
	for i := 0; ok && i < len(*v); i++ {
		entry := &(*v)[i]
		ok = (writeKey(e, &entry.Key) || e.within("key") || e.within(i)) && (write(e, &entry.Value) || e.withinValue(i, entry.Key, isDict))
	}
	return ok && e.leave(start)
}
