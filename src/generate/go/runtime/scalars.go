// The functions that read and write each kind that is no vector, and has one form.

package runtime

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

func vvReadUint(d *vvDecoder, v *uint64) bool { return d.header(vvUint, v) }

func vvWriteUint(e *vvEncoder, v *uint64) bool {
	return (*v <= vvMaxSafe || e.fail("out-of-range", 0, "a uint is at most 2^53-1")) && e.header(vvUint, *v)
}

func vvReadU64(d *vvDecoder, v *uint64) bool { return d.expect(vvUint) && d.varint(v) }

func vvWriteU64(e *vvEncoder, v *uint64) bool { return e.header(vvUint, *v) }

func vvReadBool(d *vvDecoder, v *bool) bool {
	var position uint64
	ok := vvReadPosition(d, &position, 2)
	*v = position == 1
	return ok
}

func vvWriteBool(e *vvEncoder, v *bool) bool { return *v && e.header(vvUint, 1) || e.header(vvUint, 0) }

func vvReadPosition(d *vvDecoder, v *uint64, count uint64) bool {
	ok, start := d.expect(vvUint), d.at
	return ok && d.varint(v) && (*v < count || d.fail("invalid-value", start, "the position is unknown to the schema"))
}

func vvReadEnum(d *vvDecoder, v *uint32, count uint64) bool {
	var position uint64
	ok := vvReadPosition(d, &position, count)
	*v = uint32(position)
	return ok
}

const vvNoConstant = "the value is not a constant of the enum"

func vvWriteEnum(e *vvEncoder, position, count uint32) bool {
	return (position < count || e.fail("invalid-value", 0, vvNoConstant)) && e.header(vvUint, uint64(position))
}

func vvEnumName(position uint64, names []string) string {
	if position < uint64(len(names)) {
		return names[position]
	}
	return fmt.Sprint(position)
}

// vvReadString lets neighbours share one allocation, which stays small since each keeps it alive.
func vvReadString(d *vvDecoder, v *string) bool {
	payload := d.element(vvString)
	if len(payload) == 0 {
		return payload != nil
	}
	start := d.at - len(payload)
	if d.at > d.windowEnd {
		if d.windowEnd = d.at + 192; d.windowEnd > len(d.data) {
			d.windowEnd = len(d.data)
		}
		d.window = string(d.data[start:d.windowEnd])
	}
	*v = d.window[len(d.window)-(d.windowEnd-start):][:len(payload)]
	return true
}

func vvWriteString(e *vvEncoder, v *string) bool {
	// A call of text would cost a record a twentieth of its time.
	e.out = append(vvAppendVarint(append(e.out, vvString), uint64(len(*v))), *v...)
	return utf8.ValidString(*v) || e.fail("invalid-string", 0, "the string is not UTF-8")
}

func vvReadByteString(d *vvDecoder, v *string) bool {
	var length uint64
	if !d.header(vvString, &length) {
		return false
	}
	payload := d.payload(length, false)
	*v = string(payload)
	return payload != nil
}

func vvWriteByteString(e *vvEncoder, v *string) bool { return e.text(*v) }

func vvReadVariant(d *vvDecoder, v *any) bool {
	var index, n uint64
	if !d.index(&index) {
		return false
	}
	if index == vvUint {
		ok := d.varint(&n)
		*v = n
		return ok
	}
	if !d.number(&n) {
		return false
	}
	payload := d.payload(n, index == vvString)
	if index == vvString {
		*v = string(payload)
	} else {
		*v = append([]byte{}, payload...)
	}
	return payload != nil
}

func vvWriteVariant(e *vvEncoder, v *any) bool {
	switch value := (*v).(type) {
	case uint64:
		return vvWriteU64(e, &value)
	case string:
		return vvWriteString(e, &value)
	case []byte:
		return vvWriteBytes(e, &value)
	}
	return e.fail("type-mismatch", 0, fmt.Sprintf("a variant is a uint64, a string or a []byte, got %T", *v))
}

func vvReadBytes(d *vvDecoder, v *[]byte) bool {
	payload := d.element(vvBytes)
	*v = append([]byte{}, payload...)
	return payload != nil
}

func vvWriteBytes(e *vvEncoder, v *[]byte) bool {
	e.header(vvBytes, uint64(len(*v)))
	e.out = append(e.out, *v...)
	return true
}

func vvReadUUID(d *vvDecoder, v *UUID) bool {
	payload := d.element(vvBytes)
	copy(v[:], payload)
	return payload != nil && (len(payload) == len(v) || d.fail("invalid-value", d.at-len(payload), "a uuid has 16 bytes"))
}

func vvWriteUUID(e *vvEncoder, v *UUID) bool {
	payload := v[:]
	return vvWriteBytes(e, &payload)
}

func vvReadBits(d *vvDecoder, v *[]bool) bool {
	var outer vvFrame
	var count uint64
	ok, start := d.enterPayload(&outer), d.at
	if !ok || !d.number(&count) || !d.spend(count, start) {
		return false
	}
	packed := d.data[d.at:d.end]
	if uint64(len(packed)) != (count+7)/8 {
		return d.fail("invalid-value", d.at, "the bits do not match their count")
	}
	if count%8 != 0 && packed[count/8]>>(count%8) != 0 {
		return d.fail("invalid-value", d.end-1, "the padding of the bits is not 0")
	}
	if !d.take(int(count), 1) {
		return false
	}
	*v = make([]bool, count)
	for i := range *v {
		(*v)[i] = packed[i/8]>>(i%8)&1 == 1
	}
	d.at, d.vvFrame = d.end, outer
	return true
}

func vvWriteBits(e *vvEncoder, v *[]bool) bool {
	packed := vvAppendVarint(nil, uint64(len(*v)))
	for i, bit := range *v {
		if i%8 == 0 {
			packed = append(packed, 0)
		}
		if bit {
			packed[len(packed)-1] |= 1 << (i % 8)
		}
	}
	return vvWriteBytes(e, &packed)
}

func vvReadNumbers[T any](d *vvDecoder, v *[]T) bool {
	payload := d.element(vvBytes)
	*v = make([]T, len(payload)/binary.Size(*new(T)))
	isWhole := binary.Size(*v) == len(payload) && binary.Read(bytes.NewReader(payload), binary.LittleEndian, *v) == nil
	return payload != nil && (isWhole || d.fail("invalid-value", d.at-len(payload), "the bytes are no whole number of items"))
}

func vvWriteNumbers[T any](e *vvEncoder, v *[]T) bool {
	var buffer bytes.Buffer
	if err := binary.Write(&buffer, binary.LittleEndian, *v); err != nil {
		return e.fail("invalid-input", 0, err.Error())
	}
	payload := buffer.Bytes()
	return vvWriteBytes(e, &payload)
}

// vvMeasureJSON counts items, members and nesting before anything is built. It tells whether
// JavaScript would read the text, and whether that would change the digits of an integer.
func vvMeasureJSON(text []byte) (values uint64, deepest int, isSound, isRounded bool) {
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
			digits := string(text[start : at+1])
			value, err := strconv.ParseFloat(digits, 64)
			isFinite = isFinite && err == nil
			isRounded = isRounded || len(digits) > 15 && !strings.ContainsAny(digits, ".eE") && strconv.FormatFloat(value, 'f', -1, 64) != digits
		}
	}
	return values, deepest, isFinite && json.Valid(text), isRounded
}

const vvRounded = "JavaScript would change the digits of an integer; make the field a string"

func vvReadJSON(d *vvDecoder, v *json.RawMessage) bool {
	start := d.at
	text := d.element(vvString)
	values, depth, isSound, isRounded := vvMeasureJSON(text)
	*v = append(json.RawMessage{}, text...)
	return text != nil && d.spend(values, start) &&
		(depth <= d.limits.MaxDepth-d.depth || d.exceed("MaxDepth", d.limits.MaxDepth, start)) &&
		(isSound || d.fail("invalid-value", start, "the string is not JSON, or has a number beyond a float")) &&
		(!isRounded || d.fail("overflow", start, vvRounded))
}

// vvWriteJSON takes nil as null, as encoding/json does.
func vvWriteJSON(e *vvEncoder, v *json.RawMessage) bool {
	text := "null"
	if *v != nil {
		text = string(*v)
	}
	_, depth, isSound, isRounded := vvMeasureJSON([]byte(text))
	return (isSound || e.fail("invalid-value", 0, "the text is not JSON, or has a number beyond a float")) &&
		(!isRounded || e.fail("overflow", 0, vvRounded)) &&
		(depth <= DefaultLimits.MaxDepth-e.depth || e.exceed("MaxDepth", DefaultLimits.MaxDepth, 0)) && vvWriteString(e, &text)
}
