// Writes the element that a JSON form stands for.

package runtime

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// vvMissing stands for a key or an item that the JSON lacks.
type vvMissing struct{}

// vvFromJSON makes the decoder read the element that the JSON stands for.
func vvFromJSON(d *vvDecoder, shape int, text []byte, depth int, limits Limits) bool {
	values, deepest, isSound, _ := vvMeasureJSON(text)
	if !(len(text) <= limits.MaxBytes || d.exceed("MaxBytes", limits.MaxBytes, 0)) || !(values <= uint64(limits.MaxElements) || d.exceed("MaxElements", limits.MaxElements, 0)) ||
		!(deepest <= limits.MaxDepth || d.exceed("MaxDepth", limits.MaxDepth, 0)) {
		return false
	}
	var value any
	parser := json.NewDecoder(bytes.NewReader(text))
	parser.UseNumber()
	if !isSound && !json.Valid(text) || parser.Decode(&value) != nil {
		return d.fail("invalid-value", 0, "the text is not JSON")
	}
	// encoding/json would put U+FFFD for either.
	if !utf8.Valid(text) || bytes.Contains(text, []byte("\\u")) && vvLoneSurrogate.Match(vvSoundEscape.ReplaceAll(text, []byte{'_'})) {
		return d.fail("invalid-string", 0, "a string is not UTF-8, or has a lone surrogate")
	}
	e := vvEncoder{depth: depth}
	e.room = limits.MaxElements - depth
	// The marks for absent fields count only toward a limit that guards the memory.
	if limits.MaxElements < 1<<18 {
		limits.MaxElements = 1 << 18
	}
	e.roomWithAbsent = limits.MaxElements - depth
	ok := e.writeJSON(shape, value)
	*d = vvDecoder{vvFaults: e.vvFaults, data: e.out, depth: depth, vvFrame: vvFrame{end: len(e.out), left: 1}, limits: limits}
	return ok
}

var vvSoundEscape = regexp.MustCompile(`(?i)\\(ud[89ab]..\\ud[c-f]..|\\)`)

var vvLoneSurrogate = regexp.MustCompile(`(?i)\\ud[89a-f]`)

func (e *vvEncoder) mismatch(expected string, value any) bool {
	if value == (vvMissing{}) {
		return e.fail("missing-field", 0, "the field is required")
	}
	return e.fail("type-mismatch", 0, "the value must be "+expected)
}

func vvHoldsNull(shape int) bool {
	s := &vvShapes[shape]
	return s.kind == "nullable" || s.kind == "json" || (s.kind == "same" || s.kind == "optional") && vvHoldsNull(s.parts[0])
}

func vvMemberOf(object map[string]any, name string) any {
	if value, ok := object[name]; ok {
		return value
	}
	return vvMissing{}
}

// writeMember writes what an object has under a name. There, a null that does not fit stands for absent.
func (e *vvEncoder) writeMember(shape int, object map[string]any, name string) bool {
	value := vvMemberOf(object, name)
	if e.writeJSON(shape, value) {
		return true
	}
	if value == nil && !vvShapes[shape].refusesNull {
		e.err.Kind = "missing-field"
	}
	return e.within(name)
}

func (e *vvEncoder) writeJSON(shape int, value any) bool {
	isMissing := value == vvMissing{}
	switch s := &vvShapes[shape]; s.kind {
	case "same":
		return e.writeJSON(s.parts[0], value)
	case "spread":
		if list, ok := value.([]any); ok && s.spread.isFlat {
			// A flat item has no element of its own.
			e.spendRoom(-len(list), 0)
		} else if (isMissing || value == nil) && s.spread.kind == vvRest && vvShapes[s.parts[0]].kind != "coded" {
			value = []any{}
		}
		e.next = s.spread
		return e.writeJSON(s.parts[0], value)
	case "retired":
		return e.header(s.absent, 0)
	case "optional":
		if value == nil && s.refusesNull {
			return e.mismatch("a value or left out, since null cannot clear it", value)
		}
		return (isMissing || value == nil && !vvHoldsNull(shape)) && e.header(s.absent, 0) || e.writeJSON(s.parts[0], value)
	case "nullable":
		return (isMissing || value == nil) && e.header(s.null, 0) || e.writeJSON(s.parts[0], value)
	case "record", "dict", "union", "tagged", "coded":
		object, ok := value.(map[string]any)
		// PHP writes an empty dict as a list.
		list, isList := value.([]any)
		return (ok || s.kind == "dict" && isList && len(list) == 0 || e.mismatch("an object", value)) && e.writeObject(s, object)
	case "tuple", "array", "map", "bits", "numbers":
		list, ok := value.([]any)
		return (ok || e.mismatch("an array", value)) && e.writeList(s, list)
	default:
		return e.writeScalar(s, value)
	}
}

func (e *vvEncoder) spendRoom(count, absent int) bool {
	e.room, e.roomWithAbsent = e.room-count+absent, e.roomWithAbsent-count
	return e.room >= 0 && e.roomWithAbsent >= 0 || e.fail("limit-exceeded", 0, "the value is above Limits.MaxElements")
}

// writeAll writes a vector, of whose elements the JSON lacks so many.
func (e *vvEncoder) writeAll(count, absent int, write func(i int) bool) bool {
	var start int
	ok := e.enter(count, &start) && e.spendRoom(count, absent)
	for i := 0; ok && i < count; i++ {
		ok = write(i)
	}
	return ok && e.leave(start)
}

func (e *vvEncoder) writeRecord(s *vvShape, object map[string]any) bool {
	var start, count, absent int
	for i, name := range s.names {
		// These have no element of their own.
		if kind := vvShapes[s.parts[i]].spread.kind; kind == vvRest || kind == vvInline {
			continue
		}
		if _, ok := object[name]; !ok {
			absent++
		}
		count++
	}
	ok := e.enter(0, &start) && e.spendRoom(count, absent)
	for i := 0; ok && i < len(s.names); i++ {
		ok = e.writeMember(s.parts[i], object, s.names[i])
	}
	return ok && e.leaveCounting(start)
}

func (e *vvEncoder) writeCoded(s *vvShape, position int, object map[string]any) bool {
	var start int
	if !e.enterCoded(&start) || !e.spendRoom(1, 0) {
		return false
	}
	if position < len(s.codes) {
		return vvWriteVariant(e, &s.codes[position]) && e.writeJSON(s.parts[position], object) && e.leaveCoded(start)
	}
	elements := vvMemberOf(object, "elements")
	_, isList := elements.([]any)
	return (isList || e.mismatch("an array", elements) || e.within("elements")) &&
		(e.writeUnknownCode(s, vvMemberOf(object, "code")) || e.within("code")) &&
		(e.writeJSON(s.parts[position], elements) || e.within("elements")) && e.leaveCoded(start)
}

func (e *vvEncoder) writeUnknownCode(s *vvShape, code any) bool {
	form := vvShape{kind: "uint"}
	if _, isText := s.codes[0].(string); isText {
		form.kind = "string"
	}
	if !e.writeScalar(&form, code) {
		return false
	}
	if number, ok := code.(json.Number); ok {
		code, _ = vvBitsOf("uint64", number)
	}
	_, isKnown := s.byCode[code]
	return !isKnown || e.fail("invalid-value", 0, vvKnownCode)
}

func (e *vvEncoder) writeObject(s *vvShape, object map[string]any) bool {
	switch s.kind {
	case "record":
		return e.writeRecord(s, object)
	case "dict":
		keys := make([]string, 0, len(object))
		for key := range object {
			keys = append(keys, key)
		}
		sort.Strings(keys)
		return e.writeAll(2*len(keys), 0, func(i int) bool {
			return i%2 == 0 && vvWriteString(e, &keys[i/2]) || e.writeMember(s.parts[1], object, keys[i/2])
		})
	}
	name, ok := object[s.tag].(string)
	if !ok {
		return e.mismatch(fmt.Sprintf("an object with the property %q", s.tag), object)
	}
	if position, ok := s.positions[name]; ok && s.parts[position] >= 0 {
		if s.kind == "coded" {
			return e.writeCoded(s, position, object)
		}
		part := s.parts[position]
		return e.writeAll(2, 0, func(i int) bool {
			return i == 0 && e.header(vvUint, uint64(position)) || s.kind == "tagged" && e.writeJSON(part, object) ||
				s.kind == "union" && e.writeMember(part, object, "value")
		})
	}
	return e.fail("invalid-value", 0, fmt.Sprintf("the property %q names no case of the union", s.tag))
}

func (e *vvEncoder) writeList(s *vvShape, list []any) bool {
	switch s.kind {
	case "array":
		return e.writeAll(len(list), 0, func(i int) bool { return e.writeJSON(s.parts[0], list[i]) || e.within(i) })
	case "tuple":
		absent := len(s.parts) - len(list)
		for len(list) < len(s.parts) {
			list = append(list, vvMissing{})
		}
		return (len(list) == len(s.parts) || e.fail("invalid-value", 0, "the array has too many items")) &&
			e.writeAll(len(list), absent, func(i int) bool { return e.writeJSON(s.parts[i], list[i]) || e.within(i) })
	case "map":
		return e.writeAll(2*len(list), 0, func(i int) bool {
			pair, _ := list[i/2].([]any)
			return (len(pair) == 2 || e.mismatch("a pair of key and value", nil)) &&
				(e.writeJSON(s.parts[i%2], pair[i%2]) || e.within([2]string{"key", "value"}[i%2])) || e.within(i/2)
		})
	}
	if s.kind == "bits" && !e.spendRoom(len(list), 0) {
		return false
	}
	var payload []byte
	var flags []bool
	for i, item := range list {
		flag, ok := item.(bool)
		if flags = append(flags, flag); s.kind == "numbers" {
			var n uint64
			n, ok = vvBitsOf(s.tag, item)
			payload = binary.LittleEndian.AppendUint64(payload, n)[:len(payload)+vvWidthOf(s.tag)/8]
		}
		if !ok && s.kind == "numbers" {
			return e.misfit(s.tag, item) || e.within(i)
		} else if !ok {
			return e.mismatch("a boolean", item) || e.within(i)
		}
	}
	return s.kind == "bits" && vvWriteBits(e, &flags) || vvWriteBytes(e, &payload)
}

// misfit says why a value is no number of a type such as "int16".
func (e *vvEncoder) misfit(item string, value any) bool {
	text, isText := value.(string)
	number, _ := value.(json.Number)
	float, err := number.Float64()
	isNumber := err == nil || text == "NaN" || text == "Infinity" || text == "-Infinity"
	if strings.HasSuffix(item, "int64") {
		isNumber = vvDigits.MatchString(text) || err == nil && float == math.Trunc(float) && math.Abs(float) <= vvMaxSafe ||
			vvDigits.MatchString(string(number)) && len(strings.TrimPrefix(string(number), "-")) <= 309
	}
	if isNumber {
		return e.fail("out-of-range", 0, "the number does not fit the type "+item)
	} else if isText {
		return e.fail("invalid-value", 0, "the string is no number of the type "+item)
	}
	return e.mismatch("a number of the type "+item, value)
}

var vvDigits = regexp.MustCompile("^-?[0-9]{1,40}$")

// vvBitsOf gives the bits of a number as an item such as "int16", if it fits.
func vvBitsOf(item string, value any) (uint64, bool) {
	width := vvWidthOf(item)
	text, isText := value.(string)
	number, isNumber := value.(json.Number)
	if item[0] == 'f' {
		isNamed := text == "NaN" || text == "Infinity" || text == "-Infinity" || text == "-0"
		float, err := strconv.ParseFloat(text+string(number), 64)
		n, rounded := vvNarrow(float, width)
		return n, err == nil && (isNumber || isNamed) && math.IsInf(rounded, 0) == math.IsInf(float, 0)
	}
	if float, _ := number.Float64(); isNumber && float == math.Trunc(float) && math.Abs(float) <= vvMaxSafe {
		text = strconv.FormatInt(int64(float), 10)
	} else if isNumber {
		text = string(number)
	}
	signed, signedErr := strconv.ParseInt(text, 10, width)
	unsigned, unsignedErr := strconv.ParseUint(text, 10, width)
	ok := vvDigits.MatchString(text) && (!isText || width == 64 || text == "-0")
	if item[0] == 'u' {
		return unsigned, ok && (unsignedErr == nil || signedErr == nil && signed == 0)
	}
	return uint64(signed), ok && signedErr == nil
}

// vvNarrow gives the bits of the nearest float of this width, and its value.
func vvNarrow(value float64, width int) (uint64, float64) {
	if width == 64 {
		return math.Float64bits(value), value
	} else if width == 32 {
		return uint64(math.Float32bits(float32(value))), float64(float32(value))
	}
	_, exponent := math.Frexp(math.Max(math.Abs(value), 0x1p-14))
	half := math.Min(float64((exponent+13)<<10)+math.RoundToEven(math.Ldexp(math.Abs(value), 11-exponent)), 31<<10)
	if math.IsNaN(value) {
		return 0x7e00, value
	}
	n := math.Float64bits(value)>>63<<15 | uint64(half)
	return n, vvFromHalf(n)
}

var vvDate = regexp.MustCompile("(?i)^([0-9]{4}|[+-][0-9]{6})-([0-9]{2})-([0-9]{2})[T ]([0-9]{2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]+))?)? ?(?:Z|([+-])([0-9]{2})(?::?([0-9]{2}))?)$")

func vvParseDate(text string) (time.Time, bool) {
	parts := vvDate.FindStringSubmatch(text)
	if parts == nil || parts[1] == "-000000" {
		return time.Time{}, false
	}
	parts[7] = (parts[7] + "000000000")[:9]
	var n [11]int
	for i := range n {
		n[i], _ = strconv.Atoi(parts[i])
	}
	day := time.Date(n[1], time.Month(n[2]), n[3], 0, 0, 0, 0, time.UTC)
	clock, zone := ((n[4]*60+n[5])*60+n[6])*1000+n[7]/1e6, (n[9]*60+n[10])*60_000
	if parts[8] == "-" {
		zone = -zone
	}
	isReal := int(day.Month()) == n[2] && day.Day() == n[3] && clock <= 86_400_000 && n[5] < 60 && n[6] < 60 && n[9] < 24 && n[10] < 60
	date := day.Add(time.Duration(clock-zone)*time.Millisecond + time.Duration(n[7]%1e6))
	return date, isReal && vvIsDate(date)
}

var vvUUID = regexp.MustCompile("(?i)^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$")

// vvParseBase64 takes either alphabet, padded or not.
func vvParseBase64(text string) ([]byte, error) {
	text = strings.NewReplacer("-", "+", "_", "/", " ", "", "\t", "", "\n", "", "\f", "", "\r", "").Replace(text)
	if len(text)%4 == 0 {
		return base64.StdEncoding.DecodeString(text)
	}
	return base64.RawStdEncoding.DecodeString(text)
}

func (e *vvEncoder) writeScalar(s *vvShape, value any) bool {
	text, isText := value.(string)
	switch s.kind {
	case "uint", "int":
		number, ok := value.(json.Number)
		float, _ := number.Float64()
		signed := int64(float)
		fits := float == math.Trunc(float) && math.Abs(float) <= vvMaxSafe && (float >= 0 || s.kind == "int")
		return (ok || e.mismatch("a number", value)) && (fits || e.fail("out-of-range", 0, "the number is no "+s.kind)) &&
			(s.kind == "int" && e.signed(signed, s.width) || s.kind == "uint" && e.header(vvUint, uint64(signed)))
	case "u64":
		n, ok := vvBitsOf("uint64", value)
		return (ok || e.misfit("uint64", value)) && vvWriteU64(e, &n)
	case "i64":
		n, ok := vvBitsOf("int64", value)
		return (ok || e.misfit("int64", value)) && e.signed(int64(n), s.width)
	case "float":
		n, ok := vvBitsOf("float64", value)
		float := math.Float64frombits(n)
		_, fits := vvBitsOf("float32", value)
		return (ok || e.misfit("float64", value)) && (fits || s.width != 32 || e.misfit("float32", value)) && e.float(float, s.width)
	case "date":
		date, ok := vvParseDate(text)
		return (isText || e.mismatch("a string", value)) && (ok || e.fail("invalid-value", 0, "the string is no valid date")) &&
			e.time(date, s.width, s.unit)
	case "variant":
		return e.writeVariant(value)
	case "bool":
		flag, ok := value.(bool)
		return (ok || e.mismatch("a boolean", value)) && vvWriteBool(e, &flag)
	case "json":
		raw, _ := json.Marshal(value)
		values, _, _, _ := vvMeasureJSON(raw)
		return (value != vvMissing{} || e.mismatch("JSON", value)) && vvWriteJSON(e, (*json.RawMessage)(&raw)) && e.spendRoom(int(values), 0)
	case "enum":
		if _, isName := s.positions[text]; s.isOpen && !(isText && isName) {
			return e.writeCode(s, value)
		}
	}
	return (isText || e.mismatch("a string", value)) && (e.writeText(s, text) || e.fail("invalid-value", 0, "the string is no valid "+s.kind))
}

func (e *vvEncoder) writeVariant(value any) bool {
	object, _ := value.(map[string]any)
	if text, ok := object["uint"].(string); ok && len(object) == 1 && vvDigits.MatchString(text) && text[0] != '-' {
		value = json.Number(text)
	} else if text, ok := object["hex"].(string); ok && len(object) == 1 {
		if payload, err := hex.DecodeString(text); err == nil {
			value = payload
		}
	} else if text, ok := object["base64"].(string); ok && len(object) == 1 {
		if payload, err := vvParseBase64(text); err == nil {
			value = payload
		}
	}
	switch value.(type) {
	case json.Number:
		n, ok := vvBitsOf("uint64", value)
		return (ok || e.fail("out-of-range", 0, "the number is no uint64")) && e.header(vvUint, n)
	case string, []byte:
		return vvWriteVariant(e, &value)
	}
	return e.mismatch("an integer, a string, or an object with uint, hex or base64", value)
}

// writeCode writes the code of an open enum. Only an integer that no JavaScript number holds may be a string.
func (e *vvEncoder) writeCode(s *vvShape, value any) bool {
	if _, hasTextCodes := s.codes[0].(string); hasTextCodes {
		if _, isText := value.(string); isText {
			return e.fail("invalid-value", 0, "the string is no valid enum")
		}
		object, _ := value.(map[string]any)
		code, ok := object["code"].(string)
		return (ok || e.mismatch("a name, or an object with a code", value)) && vvWriteString(e, &code)
	}
	n, ok := vvBitsOf("uint64", value)
	text, isText := value.(string)
	if float, _ := strconv.ParseFloat(text, 64); isText && !(vvDigits.MatchString(text) && math.Abs(float) > vvMaxSafe) {
		return e.fail("invalid-value", 0, "the string is no valid enum")
	}
	number, _ := value.(json.Number)
	if float, err := number.Float64(); err == nil && float != math.Trunc(float) {
		return e.fail("out-of-range", 0, "the number is no integer")
	}
	return (ok || e.misfit("uint64", value)) && e.header(vvUint, n)
}

func (e *vvEncoder) writeText(s *vvShape, text string) bool {
	switch s.kind {
	case "enum":
		position, ok := s.positions[text]
		return ok && vvWriteVariant(e, &s.codes[position])
	case "byteString":
		payload, err := vvParseBase64(text)
		return err == nil && e.text(string(payload))
	case "bytes":
		payload, err := vvParseBase64(text)
		return err == nil && vvWriteBytes(e, &payload)
	case "uuid":
		payload, _ := hex.DecodeString(strings.ReplaceAll(text, "-", ""))
		return vvUUID.MatchString(text) && vvWriteBytes(e, &payload)
	}
	return vvWriteString(e, &text)
}
