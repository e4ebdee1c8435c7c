package main

// These few lines stand in for the Go library. They trust their input.

func appendVarint(out []byte, value uint64) []byte {
	more := 0
	for more < 8 && value>>(7*(more+1)) != 0 {
		more++
	}
	out = append(out, byte(uint(0xff00)>>more)|byte(value>>(8*more)))
	for i := more - 1; i >= 0; i-- {
		out = append(out, byte(value>>(8*i)))
	}
	return out
}

func pack(vector []any) []byte {
	out := appendVarint(nil, uint64(len(vector)))
	for _, element := range vector {
		switch value := element.(type) {
		case uint64:
			out = appendVarint(append(out, 0), value)
		case string:
			out = append(appendVarint(append(out, 1), uint64(len(value))), value...)
		case []byte:
			out = append(appendVarint(append(out, 2), uint64(len(value))), value...)
		default:
			panic("an element is a uint64, a string or a []byte")
		}
	}
	return out
}

func unpack(data []byte) []any {
	take := func(size uint64) []byte {
		taken := data[:size]
		data = data[size:]
		return taken
	}
	varint := func() uint64 {
		first, more := take(1)[0], uint64(0)
		for first&(0x80>>more) != 0 {
			more++
		}
		value := uint64(first & (0x7f >> more))
		for _, b := range take(more) {
			value = value<<8 | uint64(b)
		}
		return value
	}
	vector := make([]any, varint())
	for i := range vector {
		switch index, value := varint(), varint(); index {
		case 0:
			vector[i] = value
		case 1:
			vector[i] = string(take(value))
		default:
			vector[i] = take(value)
		}
	}
	return vector
}
