// Converts between messages and their JSON form, by a table of the schemas. Decoding and encoding then judge the value.

package runtime

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// vvShape is a schema as data. Its parts are positions in vvShapes, and -1 for a retired case.
type vvShape struct {
	kind, tag    string
	names        []string
	positions    map[string]int
	codes        []any
	byCode       map[any]int
	parts        []int
	absent, null byte
	fallback     string
	// The form of a number or a time.
	width  int
	unit   time.Duration
	spread vvSpread
	// Whether an enum takes any code.
	isOpen bool
	// Whether null is refused for an optional, as in a partial.
	refusesNull bool
}

// vvIndexed lets each name and code be found without a search.
func vvIndexed(shapes []vvShape) []vvShape {
	for i := range shapes {
		s := &shapes[i]
		s.positions, s.byCode = map[string]int{}, map[any]int{}
		for position, name := range s.names {
			s.positions[name] = position
			if s.kind == "enum" && len(s.codes) == position {
				s.codes = append(s.codes, uint64(position))
			}
		}
		for position, code := range s.codes {
			s.byCode[code] = position
		}
	}
	return shapes
}

// vvToJSON takes an element that was just written, and so is sound.
func vvToJSON(shape int, e *vvEncoder, ok bool) ([]byte, error) {
	if !ok {
		return nil, e.err
	}
	d := vvDecoder{data: e.out, depth: e.depth, vvFrame: vvFrame{end: len(e.out), left: 1}, limits: vvNoLimits}
	return d.appendItem(nil, shape), nil
}

func vvAppendQuoted(out []byte, text string) []byte {
	quoted, _ := json.Marshal(text)
	return append(out, quoted...)
}

func vvAppendFloat(out []byte, value float64) []byte {
	switch {
	case math.IsNaN(value):
		return append(out, "\"NaN\""...)
	case math.IsInf(value, 1):
		return append(out, "\"Infinity\""...)
	case math.IsInf(value, -1):
		return append(out, "\"-Infinity\""...)
	}
	text, _ := json.Marshal(value)
	return append(out, text...)
}

// vvClose puts a closing bracket in the place of the last comma.
func vvClose(out []byte, bracket byte) []byte {
	return append(bytes.TrimSuffix(out, []byte{','}), bracket)
}

// appendItem gives null for an absent value.
func (d *vvDecoder) appendItem(out []byte, shape int) []byte {
	if longer := d.appendJSON(out, shape); len(longer) > len(out) {
		return longer
	}
	return append(out, "null"...)
}

// appendField leaves an absent value out.
func (d *vvDecoder) appendField(out []byte, name string, shape int) []byte {
	named := append(vvAppendQuoted(out, name), ':')
	if longer := d.appendJSON(named, shape); len(longer) > len(named) {
		return append(longer, ',')
	}
	return out
}

// appendJSON appends nothing for an absent value.
func (d *vvDecoder) appendJSON(out []byte, shape int) []byte {
	switch s := &vvShapes[shape]; s.kind {
	case "optional", "retired":
		if d.marker(uint64(s.absent)) {
			return append(out, s.fallback...)
		}
		return d.appendJSON(out, s.parts[0])
	case "same":
		return d.appendJSON(out, s.parts[0])
	case "spread":
		d.next = s.spread
		return d.appendJSON(out, s.parts[0])
	case "nullable":
		if d.marker(uint64(s.null)) {
			return append(out, "null"...)
		}
		return d.appendJSON(out, s.parts[0])
	case "enum":
		return d.appendEnum(out, s)
	case "coded":
		var outer vvFrame
		d.enterCoded(&outer)
		out = d.appendCoded(out, s)
		d.leaveCoded(outer)
		return out
	case "record", "tuple", "array", "map", "dict", "union", "tagged":
		var outer vvFrame
		d.enter(&outer)
		out = d.appendVector(out, s)
		d.leave(outer)
		return out
	default:
		return d.appendScalar(out, s)
	}
}

func (d *vvDecoder) appendEnum(out []byte, s *vvShape) []byte {
	var code any
	vvReadVariant(d, &code)
	if position, ok := s.byCode[code]; ok {
		return vvAppendQuoted(out, s.names[position])
	}
	if text, ok := code.(string); ok {
		return append(vvAppendQuoted(append(out, `{"code":`...), text), '}')
	}
	if code.(uint64) > vvMaxSafe {
		return fmt.Appendf(out, "\"%d\"", code)
	}
	return fmt.Append(out, code)
}

// vvOpenCase starts an object with the name of its case.
func vvOpenCase(out []byte, s *vvShape, position int) []byte {
	return append(vvAppendQuoted(append(vvAppendQuoted(append(out, '{'), s.tag), ':'), s.names[position]), ',')
}

// appendFields adds those of a record to an open object, and closes that.
func (d *vvDecoder) appendFields(out []byte, shape int) []byte {
	fields := d.appendJSON(nil, shape)
	return vvClose(append(out, fields[1:len(fields)-1]...), '}')
}

func (d *vvDecoder) appendCoded(out []byte, s *vvShape) []byte {
	var code any
	vvReadVariant(d, &code)
	if position, ok := s.byCode[code]; ok {
		return d.appendFields(vvOpenCase(out, s, position), s.parts[position])
	}
	// The unknown case follows those that have a code, and its part is that of its elements.
	unknown := len(s.codes)
	out = vvAppendVariant(append(vvOpenCase(out, s, unknown), `"code":`...), code)
	return vvClose(d.appendField(append(out, ','), "elements", s.parts[unknown]), '}')
}

func vvAppendVariant(out []byte, value any) []byte {
	switch value := value.(type) {
	case string:
		return vvAppendQuoted(out, value)
	case []byte:
		return fmt.Appendf(out, `{"hex":"%x"}`, value)
	}
	if value.(uint64) > vvMaxSafe {
		return fmt.Appendf(out, `{"uint":"%d"}`, value)
	}
	return fmt.Append(out, value)
}

// vvAppendTime gives three, six or nine digits of a second.
func vvAppendTime(out []byte, t time.Time) []byte {
	year, fraction := "\"%04d%s\"", ".000"
	if t.Year() < 0 || t.Year() > 9999 {
		year = "\"%+07d%s\""
	}
	for unit := 1_000_000; t.Nanosecond()%unit != 0; unit /= 1000 {
		fraction += "000"
	}
	return fmt.Appendf(out, year, t.Year(), t.Format("-01-02T15:04:05"+fraction+"Z"))
}

func (d *vvDecoder) appendVector(out []byte, s *vvShape) []byte {
	switch s.kind {
	case "record":
		out = append(out, '{')
		for i, name := range s.names {
			out = d.appendField(out, name, s.parts[i])
		}
		return vvClose(out, '}')
	case "dict":
		for out = append(out, '{'); d.left > 0; out = append(out, ',') {
			out = d.appendItem(append(d.appendItem(out, s.parts[0]), ':'), s.parts[1])
		}
		return vvClose(out, '}')
	case "union", "tagged":
		var position uint64
		vvReadU64(d, &position)
		if out = vvOpenCase(out, s, int(position)); s.kind == "union" {
			return vvClose(d.appendField(out, "value", s.parts[position]), '}')
		}
		return d.appendFields(out, s.parts[position])
	}
	out = append(out, '[')
	for i := 0; d.left > 0; i++ {
		if s.kind == "map" {
			out = append(d.appendItem(append(d.appendItem(append(out, '['), s.parts[0]), ','), s.parts[1]), "],"...)
		} else {
			out = append(d.appendItem(out, s.parts[i%len(s.parts)]), ',')
		}
	}
	return vvClose(out, ']')
}

func (d *vvDecoder) appendScalar(out []byte, s *vvShape) []byte {
	var n uint64
	var signed int64
	switch s.kind {
	case "uint", "u64", "bool":
		vvReadU64(d, &n)
	case "int", "i64":
		d.signed(&signed, s.width)
	}
	switch s.kind {
	case "uint", "int":
		return strconv.AppendInt(out, int64(n)+signed, 10)
	case "u64":
		return fmt.Appendf(out, "\"%d\"", n)
	case "i64":
		return fmt.Appendf(out, "\"%d\"", signed)
	case "bool":
		return strconv.AppendBool(out, n == 1)
	case "float":
		var float float64
		d.float(&float, s.width)
		return vvAppendFloat(out, float)
	case "date":
		var t time.Time
		d.time(&t, s.width, s.unit)
		return vvAppendTime(out, t)
	case "variant":
		var value any
		vvReadVariant(d, &value)
		return vvAppendVariant(out, value)
	case "byteString":
		var text string
		vvReadByteString(d, &text)
		return vvAppendQuoted(out, base64.StdEncoding.EncodeToString([]byte(text)))
	case "string":
		return vvAppendQuoted(out, string(d.element(vvString)))
	case "json":
		return append(out, d.element(vvString)...)
	case "bytes":
		return vvAppendQuoted(out, base64.StdEncoding.EncodeToString(d.element(vvBytes)))
	case "uuid":
		return vvAppendQuoted(out, (*UUID)(d.element(vvBytes)).String())
	case "bits":
		var flags []bool
		vvReadBits(d, &flags)
		text, _ := json.Marshal(flags)
		return append(out, text...)
	}
	return vvAppendNumbers(out, s.tag, d.element(vvBytes))
}

// vvWidthOf gives the bits of an item such as "int16".
func vvWidthOf(item string) int {
	width, _ := strconv.Atoi(strings.TrimLeft(item, "uintfloa"))
	return width
}

func vvAppendNumbers(out []byte, item string, payload []byte) []byte {
	width := vvWidthOf(item)
	for out = append(out, '['); len(payload) > 0; payload, out = payload[width/8:], append(out, ',') {
		var word [8]byte
		copy(word[:], payload[:width/8])
		n := binary.LittleEndian.Uint64(word[:])
		switch {
		case item == "float64":
			out = vvAppendFloat(out, math.Float64frombits(n))
		case item == "float32":
			out = vvAppendFloat(out, float64(math.Float32frombits(uint32(n))))
		case item == "float16":
			out = vvAppendFloat(out, vvFromHalf(n))
		case item == "uint64":
			out = fmt.Appendf(out, "\"%d\"", n)
		case item == "int64":
			out = fmt.Appendf(out, "\"%d\"", int64(n))
		case item[0] == 'u':
			out = strconv.AppendUint(out, n, 10)
		default:
			out = strconv.AppendInt(out, int64(n)<<(64-width)>>(64-width), 10)
		}
	}
	return vvClose(out, ']')
}

func vvFromHalf(half uint64) float64 {
	exponent, value := int(half>>10&31), float64(half&1023)
	switch {
	case exponent == 31 && value != 0:
		return math.NaN()
	case exponent == 31:
		value = math.Inf(1)
	case exponent == 0:
		value = math.Ldexp(value, -24)
	default:
		value = math.Ldexp(value+1024, exponent-25)
	}
	return math.Copysign(value, 1-float64(half>>15)*2)
}
