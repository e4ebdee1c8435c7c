/** A pattern that ignores case, as a raw string of Go. */
function raw({ source }: RegExp): string {
  return `\`(?i)${source}\``;
}

/** Writes the element that a JSON form stands for. */
export const JSON_INPUT: string = String
  .raw`// vvMissing stands for a key or an item that the JSON lacks.
type vvMissing struct{}

// vvFromJSON makes the decoder read the element that the JSON stands for.
func vvFromJSON(d *vvDecoder, shape int, text []byte, depth int) bool {
	values, deepest, isSound := vvMeasureJSON(text)
	limits := DefaultLimits
	if !(len(text) <= limits.MaxBytes || d.exceed("MaxBytes", limits.MaxBytes, 0)) || !(values <= uint64(limits.MaxElements) || d.exceed("MaxElements", limits.MaxElements, 0)) ||
		!(deepest <= limits.MaxDepth || d.exceed("MaxDepth", limits.MaxDepth, 0)) {
		return false
	}
	var value any
	parser := json.NewDecoder(bytes.NewReader(text))
	parser.UseNumber()
	if !isSound || parser.Decode(&value) != nil {
		return d.fail("invalid-value", 0, "the text is not JSON, or has a number beyond a float")
	}
	// encoding/json would put U+FFFD for either.
	if !utf8.Valid(text) || vvLoneSurrogate.Match(vvSoundEscape.ReplaceAll(text, []byte{'_'})) {
		return d.fail("invalid-string", 0, "a string is not UTF-8, or has a lone surrogate")
	}
	e := vvEncoder{depth: depth}
	ok := e.writeJSON(shape, value)
	*d = vvDecoder{vvFaults: e.vvFaults, data: e.out, depth: depth, vvFrame: vvFrame{len(e.out), 1}, limits: limits}
	return ok
}

var vvSoundEscape = regexp.MustCompile(${raw(/\\(ud[89ab]..\\ud[c-f]..|\\)/)})

var vvLoneSurrogate = regexp.MustCompile(${raw(/\\ud[89a-f]/)})

func (e *vvEncoder) mismatch(expected string, value any) bool {
	if value == (vvMissing{}) {
		return e.fail("missing-field", 0, "the field is required")
	}
	return e.fail("type-mismatch", 0, "the value must be "+expected)
}

func vvMember(object map[string]any, name string) any {
	if value, ok := object[name]; ok {
		return value
	}
	return vvMissing{}
}

func (e *vvEncoder) writeJSON(shape int, value any) bool {
	isMissing := value == vvMissing{}
	switch s := &vvShapes[shape]; s.kind {
	case "same":
		return e.writeJSON(s.parts[0], value)
	case "retired":
		return e.header(s.absent, 0)
	case "optional":
		return (isMissing || value == nil && !s.holdsNull) && e.header(s.absent, 0) || e.writeJSON(s.parts[0], value)
	case "nullable":
		return (isMissing || value == nil) && e.header(s.null, 0) || e.writeJSON(s.parts[0], value)
	case "record", "dict", "union", "tagged":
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

// writeAll writes a vector. Its count is limited here, since a record may lack most of its fields.
func (e *vvEncoder) writeAll(count int, write func(i int) bool) bool {
	var start int
	ok := e.enter(count, &start) && (len(e.out) <= 2*DefaultLimits.MaxBytes || e.exceed("MaxBytes", DefaultLimits.MaxBytes, 0))
	for i := 0; ok && i < count; i++ {
		ok = write(i)
	}
	return ok && e.leave(start)
}

func (e *vvEncoder) writeObject(s *vvShape, object map[string]any) bool {
	switch s.kind {
	case "record":
		return e.writeAll(len(s.names), func(i int) bool {
			return e.writeJSON(s.parts[i], vvMember(object, s.names[i])) || e.within(s.names[i])
		})
	case "dict":
		keys := make([]string, 0, len(object))
		for key := range object {
			keys = append(keys, key)
		}
		sort.Strings(keys)
		return e.writeAll(2*len(keys), func(i int) bool {
			return i%2 == 0 && vvWriteString(e, &keys[i/2]) || e.writeJSON(s.parts[1], object[keys[i/2]]) || e.within(keys[i/2])
		})
	}
	for position, name := range s.names {
		if part := s.parts[position]; object[s.tag] == name && part >= 0 {
			return e.writeAll(2, func(i int) bool {
				return i == 0 && e.header(vvUint, uint64(position)) || s.kind == "tagged" && e.writeJSON(part, object) ||
					s.kind == "union" && (e.writeJSON(part, vvMember(object, "value")) || e.within("value"))
			})
		}
	}
	return e.fail("invalid-value", 0, fmt.Sprintf("the property %q names no case of the union", s.tag))
}

func (e *vvEncoder) writeList(s *vvShape, list []any) bool {
	switch s.kind {
	case "array":
		return e.writeAll(len(list), func(i int) bool { return e.writeJSON(s.parts[0], list[i]) || e.within(i) })
	case "tuple":
		for len(list) < len(s.parts) {
			list = append(list, vvMissing{})
		}
		return (len(list) == len(s.parts) || e.fail("invalid-value", 0, "the array has too many items")) &&
			e.writeAll(len(list), func(i int) bool { return e.writeJSON(s.parts[i], list[i]) || e.within(i) })
	case "map":
		return e.writeAll(2*len(list), func(i int) bool {
			pair, _ := list[i/2].([]any)
			return (len(pair) == 2 || e.mismatch("a pair of key and value", nil)) &&
				(e.writeJSON(s.parts[i%2], pair[i%2]) || e.within([2]string{"key", "value"}[i%2])) || e.within(i/2)
		})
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
		if !ok {
			return e.mismatch("an item that fits", item) || e.within(i)
		}
	}
	return s.kind == "bits" && vvWriteBits(e, &flags) || vvWriteBytes(e, &payload)
}

var vvDigits = regexp.MustCompile("^-?[0-9]{1,40}$")

// vvBitsOf gives the bits of a number as an item such as "int16", if it fits.
func vvBitsOf(item string, value any) (uint64, bool) {
	width := vvWidthOf(item)
	text, isText := value.(string)
	number, isNumber := value.(json.Number)
	if item[0] == 'f' {
		isNamed := text == "NaN" || text == "Infinity" || text == "-Infinity" || text == "-0"
		float, _ := strconv.ParseFloat(text+string(number), 64)
		n, rounded := vvNarrow(float, width)
		return n, (isNumber || isNamed) && math.IsInf(rounded, 0) == math.IsInf(float, 0)
	}
	if float, _ := number.Float64(); isNumber && float == math.Trunc(float) && math.Abs(float) <= vvMaxSafe {
		text = strconv.FormatInt(int64(float), 10)
	} else if isNumber {
		text = string(number)
	}
	signed, signedErr := strconv.ParseInt(text, 10, width)
	unsigned, unsignedErr := strconv.ParseUint(text, 10, width)
	ok := vvDigits.MatchString(text) && (!isText || width == 64)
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
	parts[7] = (parts[7] + "000")[:3]
	var n [11]int
	for i := range n {
		n[i], _ = strconv.Atoi(parts[i])
	}
	day := time.Date(n[1], time.Month(n[2]), n[3], 0, 0, 0, 0, time.UTC)
	clock, zone := ((n[4]*60+n[5])*60+n[6])*1000+n[7], (n[9]*60+n[10])*60_000
	if parts[8] == "-" {
		zone = -zone
	}
	isReal := int(day.Month()) == n[2] && day.Day() == n[3] && clock <= 86_400_000 && n[5] < 60 && n[6] < 60 && n[9] < 24 && n[10] < 60
	return day.Add(time.Duration(clock-zone) * time.Millisecond), isReal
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
	case "uint", "u64":
		n, ok := vvBitsOf("uint64", value)
		return (ok && (s.kind == "u64" || !isText) || e.mismatch("a "+s.kind, value)) && (s.kind == "u64" && vvWriteU64(e, &n) || vvWriteUint(e, &n))
	case "int", "i64":
		n, ok := vvBitsOf("int64", value)
		signed := int64(n)
		return (ok && (s.kind == "i64" || !isText) || e.mismatch("an "+s.kind, value)) && (s.kind == "i64" && vvWriteI64(e, &signed) || vvWriteInt(e, &signed))
	case "float":
		n, ok := vvBitsOf("float64", value)
		float := math.Float64frombits(n)
		return (ok || e.mismatch("a float", value)) && vvWriteFloat(e, &float)
	case "bool":
		flag, ok := value.(bool)
		return (ok || e.mismatch("a boolean", value)) && vvWriteBool(e, &flag)
	case "json":
		raw, _ := json.Marshal(value)
		return (value != vvMissing{} || e.mismatch("JSON", value)) && vvWriteJSON(e, (*json.RawMessage)(&raw))
	}
	return (isText || e.mismatch("a string", value)) && (e.writeText(s, text) || e.fail("invalid-value", 0, "the string is no valid "+s.kind))
}

func (e *vvEncoder) writeText(s *vvShape, text string) bool {
	switch s.kind {
	case "enum":
		for position, name := range s.names {
			if name == text {
				return e.header(vvUint, uint64(position))
			}
		}
		return false
	case "date":
		date, ok := vvParseDate(text)
		return ok && vvWriteDate(e, &date)
	case "bytes":
		payload, err := vvParseBase64(text)
		return err == nil && vvWriteBytes(e, &payload)
	case "uuid":
		payload, _ := hex.DecodeString(strings.ReplaceAll(text, "-", ""))
		return vvUUID.MatchString(text) && vvWriteBytes(e, &payload)
	}
	return vvWriteString(e, &text)
}`;
