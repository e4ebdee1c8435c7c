/** The runtime's functions that read and write each kind. */
export const KINDS: string = String
  .raw`func readUint(d *decoder, v *uint64) (err *Error) {
	if err = d.expect(indexUint); err == nil {
		*v, err = d.number()
	}
	return err
}

func writeUint(e *encoder, v *uint64) *Error {
	if *v > maxSafeInteger {
		return fault("out-of-range", 0, "a uint is at most 2^53-1")
	}
	return e.header(indexUint, *v)
}

func readU64(d *decoder, v *uint64) (err *Error) {
	*v, _, err = d.integer()
	return err
}

func writeU64(e *encoder, v *uint64) *Error {
	return e.header(indexUint, *v)
}

// signed reads a zigzag integer, which is a fault of this kind beyond the limit.
func (d *decoder) signed(limit int64, kind string) (int64, *Error) {
	zigzag, start, err := d.integer()
	value := int64(zigzag>>1) ^ -int64(zigzag&1)
	if value > limit || value < -limit {
		return 0, fault(kind, start, fmt.Sprintf("%d is more than %d from zero", value, limit))
	}
	return value, err
}

func readInt(d *decoder, v *int64) (err *Error) {
	*v, err = d.signed(maxSafeInteger, "overflow")
	return err
}

func writeInt(e *encoder, v *int64) *Error {
	if *v > maxSafeInteger || *v < -maxSafeInteger {
		return fault("out-of-range", 0, "an int is within 2^53-1 of zero")
	}
	return writeI64(e, v)
}

func readI64(d *decoder, v *int64) *Error {
	zigzag, _, err := d.integer()
	*v = int64(zigzag>>1) ^ -int64(zigzag&1)
	return err
}

func writeI64(e *encoder, v *int64) *Error {
	return e.header(indexUint, uint64(*v<<1^*v>>63))
}

func readBool(d *decoder, v *bool) *Error {
	var position uint32
	err := readEnum(d, &position, 2, -1)
	*v = position == 1
	return err
}

func writeBool(e *encoder, v *bool) *Error {
	if *v {
		return e.header(indexUint, 1)
	}
	return e.header(indexUint, 0)
}

// readEnum reads a position below count. Any other is read as unknown, unless that is -1.
func readEnum(d *decoder, v *uint32, count uint32, unknown int) *Error {
	position, start, err := d.integer()
	if position >= uint64(count) {
		if unknown < 0 {
			return fault("invalid-value", start, fmt.Sprintf("the schema has positions 0 to %d, not %d", count-1, position))
		}
		position = uint64(unknown)
	}
	*v = uint32(position)
	return err
}

func writeEnum(e *encoder, position, count uint32) *Error {
	if position >= count {
		return fault("invalid-value", 0, "the value is not a constant of the enum")
	}
	return e.header(indexUint, uint64(position))
}

func enumName(position uint32, names ...string) string {
	if position < uint32(len(names)) {
		return names[position]
	}
	return strconv.FormatUint(uint64(position), 10)
}

func readFloat(d *decoder, v *float64) *Error {
	reversed, _, err := d.integer()
	*v = math.Float64frombits(bits.ReverseBytes64(reversed))
	return err
}

func writeFloat(e *encoder, v *float64) *Error {
	if math.IsNaN(*v) {
		return e.header(indexUint, bits.ReverseBytes64(canonicalNaN))
	}
	return e.header(indexUint, bits.ReverseBytes64(math.Float64bits(*v)))
}

func readDate(d *decoder, v *time.Time) *Error {
	milliseconds, err := d.signed(maxTime, "invalid-value")
	*v = time.UnixMilli(milliseconds).UTC()
	return err
}

// writeDate drops what is finer than a millisecond.
func writeDate(e *encoder, v *time.Time) *Error {
	seconds, milliseconds := v.Unix(), v.UnixMilli()
	if seconds > maxTime/1000 || seconds < -maxTime/1000 || milliseconds > maxTime {
		return fault("out-of-range", 0, "the time is beyond the range of a Date")
	}
	return writeI64(e, &milliseconds)
}

func readString(d *decoder, v *string) *Error {
	payload, err := d.element(indexString)
	if len(payload) == 0 {
		return err
	}
	// Neighbouring strings share one allocation.
	start := d.at - len(payload)
	if d.at > d.windowEnd {
		if d.windowEnd = start + windowSize; d.windowEnd > len(d.data) {
			d.windowEnd = len(d.data)
		} else if d.windowEnd < d.at {
			d.windowEnd = d.at
		}
		d.window = string(d.data[start:d.windowEnd])
	}
	*v = d.window[len(d.window)-(d.windowEnd-start):][:len(payload)]
	return nil
}

func writeString(e *encoder, v *string) *Error {
	e.out = append(appendVarint(append(e.out, indexString), uint64(len(*v))), *v...)
	if !isUTF8(e.out[len(e.out)-len(*v):]) {
		return fault("invalid-string", 0, "the string is not UTF-8")
	}
	return nil
}

func readBytes(d *decoder, v *[]byte) *Error {
	payload, err := d.element(indexBytes)
	*v = append([]byte{}, payload...)
	return err
}

func writeBytes(e *encoder, v *[]byte) *Error {
	e.header(indexBytes, uint64(len(*v)))
	e.out = append(e.out, *v...)
	return nil
}

func readUUID(d *decoder, v *UUID) *Error {
	payload, err := d.element(indexBytes)
	if err == nil && len(payload) != len(v) {
		return fault("invalid-value", d.at-len(payload), "a uuid has 16 bytes")
	}
	copy(v[:], payload)
	return err
}

func writeUUID(e *encoder, v *UUID) *Error {
	e.header(indexBytes, uint64(len(v)))
	e.out = append(e.out, v[:]...)
	return nil
}

func readBits(d *decoder, v *[]bool) *Error {
	outer, err := d.enterPayload()
	if err != nil {
		return err
	}
	count, err := d.count()
	if err != nil {
		return err
	}
	packed := d.data[d.at:d.end]
	if len(packed) != count/8+(count%8+7)/8 {
		return fault("invalid-value", d.at, "the bits do not match their count")
	}
	if count%8 != 0 && packed[count/8]>>(count%8) != 0 {
		return fault("invalid-value", d.end-1, "the padding of the bits is not 0")
	}
	*v = make([]bool, count)
	for i := range *v {
		(*v)[i] = packed[i/8]>>(i%8)&1 == 1
	}
	d.at, d.frame = d.end, outer
	return nil
}

func writeBits(e *encoder, v *[]bool) *Error {
	packed := appendVarint(nil, uint64(len(*v)))
	for i, bit := range *v {
		if i%8 == 0 {
			packed = append(packed, 0)
		}
		if bit {
			packed[len(packed)-1] |= 1 << (i % 8)
		}
	}
	return writeBytes(e, &packed)
}

func readNumbers[T any](d *decoder, v *[]T) *Error {
	payload, err := d.element(indexBytes)
	if err != nil {
		return err
	}
	*v = make([]T, len(payload)/binary.Size(*new(T)))
	if binary.Size(*v) != len(payload) || binary.Read(bytes.NewReader(payload), binary.LittleEndian, *v) != nil {
		return fault("invalid-value", d.at-len(payload), "the bytes are no whole number of items")
	}
	return nil
}

func writeNumbers[T any](e *encoder, v *[]T) *Error {
	var buffer bytes.Buffer
	if err := binary.Write(&buffer, binary.LittleEndian, *v); err != nil {
		return fault("invalid-input", 0, err.Error())
	}
	payload := buffer.Bytes()
	return writeBytes(e, &payload)
}

// measureJSON counts items, members and nesting before anything is built, and
// tells whether JavaScript would read the text unaltered.
func measureJSON(text []byte) (values uint64, deepest int, isSound bool) {
	depth, isFirst, isFinite := 0, false, true
	for at := 0; at < len(text); at++ {
		char := text[at]
		if char <= ' ' {
			continue
		}
		if char == ']' || char == '}' {
			depth--
		} else if isFirst || char == ',' {
			values++
		}
		isFirst = char == '[' || char == '{'
		switch {
		case isFirst:
			if depth++; depth > deepest {
				deepest = depth
			}
		case char == '"':
			for at++; at < len(text) && text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case char >= '0' && char <= '9':
			start := at
			for at+1 < len(text) && strings.IndexByte("0123456789.eE+-", text[at+1]) >= 0 {
				at++
			}
			_, err := strconv.ParseFloat(string(text[start:at+1]), 64)
			isFinite = isFinite && err == nil
		}
	}
	return values, deepest, isFinite && json.Valid(text)
}

func readJSON(d *decoder, v *json.RawMessage) *Error {
	start := d.at
	text, err := d.element(indexString)
	if err != nil {
		return err
	}
	values, depth, isSound := measureJSON(text)
	if err := d.spend(values, start); err != nil {
		return err
	}
	if depth > d.limits.MaxDepth-d.depth {
		return fault("limit-exceeded", start, "the JSON nests deeper than MaxDepth")
	}
	if !isSound {
		return fault("invalid-value", start, "the string is not JSON, or has a number beyond a float")
	}
	*v = append(json.RawMessage{}, text...)
	return nil
}

// writeJSON takes nil as null, as encoding/json does.
func writeJSON(e *encoder, v *json.RawMessage) *Error {
	text := "null"
	if *v != nil {
		_, depth, isSound := measureJSON(*v)
		if !isSound {
			return fault("invalid-value", 0, "the text is not JSON, or has a number beyond a float")
		}
		if depth > DefaultLimits.MaxDepth-e.depth {
			return fault("limit-exceeded", 0, "the JSON nests deeper than MaxDepth")
		}
		text = string(*v)
	}
	return writeString(e, &text)
}

// readPointer leaves nil for a missing element, or for a marker with one of these indexes.
func readPointer[T any](d *decoder, v **T, read func(*decoder, *T) *Error, markers ...uint64) *Error {
	for _, index := range markers {
		if absent, err := d.absent(index); absent {
			return err
		}
	}
	*v = new(T)
	return read(d, *v)
}

func readNullable[T any](d *decoder, v *Nullable[T], read func(*decoder, *T) *Error, nullIndex uint64) *Error {
	if null, err := d.marker(nullIndex); null {
		return err
	}
	v.Valid = true
	return read(d, &v.Value)
}

// readFallback reads the fallback's own element in place of an absent one.
func readFallback[T any](d *decoder, v *T, read func(*decoder, *T) *Error, absentIndex uint64, element string) *Error {
	absent, err := d.absent(absentIndex)
	if err != nil {
		return err
	}
	if absent {
		unlimited := Limits{MaxElements: math.MaxInt, MaxDepth: math.MaxInt}
		d = &decoder{frame: frame{end: len(element), left: 1}, data: []byte(element), depth: 1, limits: unlimited}
	}
	return read(d, v)
}

func readSlice[T any](d *decoder, v *[]T, read func(*decoder, *T) *Error) *Error {
	outer, err := d.enter()
	if err != nil {
		return err
	}
	*v = make([]T, 0, d.capacity())
	for i := 0; d.left > 0; i++ {
		*v = append(*v, *new(T))
		if err := read(d, &(*v)[i]); err != nil {
			return err.within(i)
		}
	}
	return d.leave(outer)
}

// keySet finds keys that repeat, as a JavaScript Map or Set would.
type keySet[K any] struct {
	write func(*encoder, *K) *Error
	seen  map[string]bool
}

func newKeySet[K any](write func(*encoder, *K) *Error) keySet[K] {
	return keySet[K]{write: write, seen: map[string]bool{}}
}

func (s keySet[K]) add(key *K, start int) *Error {
	var e encoder
	if number, ok := any(key).(*float64); ok && *number == 0 {
		e.header(indexUint, 0)
	} else if text, ok := any(key).(*json.RawMessage); ok {
		e.out = jsonIdentity(*text)
	} else if err := s.write(&e, key); err != nil {
		return err
	}
	if s.seen[string(e.out)] {
		return fault("invalid-value", start, "the key repeats an earlier one")
	}
	s.seen[string(e.out)] = true
	return nil
}

// jsonIdentity compares an array or an object by its text, and the rest by value.
func jsonIdentity(text []byte) []byte {
	var value any
	if bytes.IndexAny(bytes.TrimSpace(text), "[{") == 0 || text != nil && json.Unmarshal(text, &value) != nil {
		return text
	}
	if value == 0.0 {
		value = 0.0
	}
	return fmt.Appendf(nil, "%#v", value)
}

func (s keySet[K]) reading(read func(*decoder, *K) *Error) func(*decoder, *K) *Error {
	return func(d *decoder, key *K) *Error {
		start := d.at
		if err := read(d, key); err != nil {
			return err
		}
		return s.add(key, start)
	}
}

func (s keySet[K]) writing(e *encoder, key *K) *Error {
	if err := s.write(e, key); err != nil {
		return err
	}
	return s.add(key, 0)
}

func readSet[T any](d *decoder, v *[]T, read func(*decoder, *T) *Error, write func(*encoder, *T) *Error) *Error {
	return readSlice(d, v, newKeySet(write).reading(read))
}

func writeSet[T any](e *encoder, v *[]T, write func(*encoder, *T) *Error) *Error {
	start, err := e.enter(len(*v))
	if err != nil {
		return err
	}
	keys := newKeySet(write)
	for i := range *v {
		if err := keys.writing(e, &(*v)[i]); err != nil {
			return err.within(i)
		}
	}
	return e.leave(start)
}

// byPosition and byKey give the path to a value: that of a map, and that of a dict.
func byPosition(i int, _ any) []any { return []any{i, "value"} }
func byKey(_ int, key any) []any    { return []any{key} }

func readMap[K comparable, V any](
	d *decoder, v *map[K]V, readKey func(*decoder, *K) *Error, read func(*decoder, *V) *Error, path func(int, any) []any,
) *Error {
	outer, err := d.enterPairs()
	if err != nil {
		return err
	}
	*v = make(map[K]V, d.capacity()/2)
	var entry Entry[K, V]
	for i := 0; d.left > 0; i++ {
		entry = Entry[K, V]{}
		start := d.at
		if err := readKey(d, &entry.Key); err != nil {
			return err.within(i, "key")
		}
		if _, repeats := (*v)[entry.Key]; repeats {
			return fault("invalid-value", start, "the key repeats an earlier one").within(i, "key")
		}
		if err := read(d, &entry.Value); err != nil {
			return err.within(path(i, entry.Key)...)
		}
		(*v)[entry.Key] = entry.Value
	}
	return d.leave(outer)
}

func ascending[K ~uint32 | ~uint64 | ~int64 | ~string](a, b K) bool { return a < b }
func ascendingBool(a, b bool) bool                                  { return b && !a }
func ascendingUUID(a, b UUID) bool                                  { return bytes.Compare(a[:], b[:]) < 0 }

// writeMap goes in key order, so that equal maps give equal bytes.
func writeMap[K comparable, V any](
	e *encoder, v *map[K]V, writeKey func(*encoder, *K) *Error, write func(*encoder, *V) *Error, path func(int, any) []any,
	less func(a, b K) bool,
) *Error {
	entries := make([]Entry[K, V], 0, len(*v))
	for key, value := range *v {
		entries = append(entries, Entry[K, V]{key, value})
	}
	sort.Slice(entries, func(i, j int) bool { return less(entries[i].Key, entries[j].Key) })
	return writeEntries(e, &entries, writeKey, write, path)
}

func readEntries[K, V any](d *decoder, v *[]Entry[K, V], readKey func(*decoder, *K) *Error, read func(*decoder, *V) *Error) *Error {
	outer, err := d.enterPairs()
	if err != nil {
		return err
	}
	*v = make([]Entry[K, V], 0, d.capacity()/2)
	for i := 0; d.left > 0; i++ {
		*v = append(*v, Entry[K, V]{})
		if err := readKey(d, &(*v)[i].Key); err != nil {
			return err.within(i, "key")
		}
		if err := read(d, &(*v)[i].Value); err != nil {
			return err.within(i, "value")
		}
	}
	return d.leave(outer)
}

func writeEntries[K, V any](
	e *encoder, v *[]Entry[K, V], writeKey func(*encoder, *K) *Error, write func(*encoder, *V) *Error, path func(int, any) []any,
) *Error {
	start, err := e.enter(2 * len(*v))
	if err != nil {
		return err
	}
	for i := range *v {
		entry := &(*v)[i]
		if err := writeKey(e, &entry.Key); err != nil {
			return err.within(i, "key")
		}
		if err := write(e, &entry.Value); err != nil {
			return err.within(path(i, entry.Key)...)
		}
	}
	return e.leave(start)
}`;
