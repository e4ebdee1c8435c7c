// Signed integers, floats and times, in each of their forms.

package runtime

import (
	"math"
	"math/bits"
	"time"
	"unsafe"
)

// vvCompact is the width of a compact form. Any other width is that of a cast, or of a float's bits.
const vvCompact = 0

// signed notes where the value starts.
func (d *vvDecoder) signed(v *int64, width int) bool {
	var n uint64
	ok := d.expect(vvUint)
	if d.valueStart = d.at; !ok || !d.varint(&n) {
		return false
	}
	if width == vvCompact {
		*v = int64(n>>1) ^ -int64(n&1)
		return true
	}
	*v = int64(n) << (64 - width) >> (64 - width)
	return n>>width == 0 || d.fail("invalid-value", d.valueStart, "the integer is wider than its cast")
}

func (e *vvEncoder) signed(v int64, width int) bool {
	if width == vvCompact {
		return e.header(vvUint, uint64(v<<1^v>>63))
	}
	return (v == v<<(64-width)>>(64-width) || e.fail("out-of-range", 0, "the integer is wider than its cast")) &&
		e.header(vvUint, uint64(v)<<(64-width)>>(64-width))
}

const vvUnsafeInt = "an int is within 2^53-1 of zero"

func (d *vvDecoder) safeInt(v *int64, width int) bool {
	return d.signed(v, width) && (*v <= vvMaxSafe && *v >= -vvMaxSafe || d.fail("overflow", d.valueStart, vvUnsafeInt))
}

func (e *vvEncoder) safeInt(v int64, width int) bool {
	return (v <= vvMaxSafe && v >= -vvMaxSafe || e.fail("out-of-range", 0, vvUnsafeInt)) && e.signed(v, width)
}

func vvReadNarrow[T int32 | int16 | int8](d *vvDecoder, v *T) bool {
	var wide int64
	ok := d.signed(&wide, 8*int(unsafe.Sizeof(*v)))
	*v = T(wide)
	return ok
}

func (d *vvDecoder) float(v *float64, width int) bool {
	var n int64
	if width == 32 {
		ok := d.signed(&n, 32)
		*v = float64(math.Float32frombits(uint32(n)))
		return ok
	}
	ok, word := d.signed(&n, 64), uint64(n)
	if width == vvCompact {
		word = bits.ReverseBytes64(word)
	}
	*v = math.Float64frombits(word)
	return ok
}

// float writes every NaN alike.
func (e *vvEncoder) float(v float64, width int) bool {
	if math.IsNaN(v) {
		v = math.Float64frombits(0x7ff8 << 48)
	}
	switch width {
	case 32:
		return e.header(vvUint, uint64(math.Float32bits(float32(v))))
	case 64:
		return e.header(vvUint, math.Float64bits(v))
	}
	return e.header(vvUint, bits.ReverseBytes64(math.Float64bits(v)))
}

func vvReadFloat32(d *vvDecoder, v *float32) bool {
	var wide float64
	ok := d.float(&wide, 32)
	*v = float32(wide)
	return ok
}

func vvWriteFloat32(e *vvEncoder, v *float32) bool { return e.float(float64(*v), 32) }

// vvMaxTime is the most milliseconds that a Date can be from 1970.
const vvMaxTime = 8_640_000_000_000_000

// vvWrappedZeroTime is the UnixNano of the zero time, for which an int64 is too small.
const vvWrappedZeroTime = -6_795_364_578_871_345_152

const vvBeyondDates = "the time is beyond the range of a Date"

func vvIsDate(t time.Time) bool {
	seconds := t.Unix()
	return seconds <= vvMaxTime/1000 && seconds >= -vvMaxTime/1000 && t.UnixMilli() <= vvMaxTime
}

func (d *vvDecoder) time(v *time.Time, width int, unit time.Duration) bool {
	var count int64
	ok, perSecond := d.signed(&count, width), int64(time.Second/unit)
	*v = time.Unix(count/perSecond, count%perSecond*int64(unit)).UTC()
	if unit == time.Nanosecond && count == vvWrappedZeroTime {
		*v = time.Time{}
	}
	return ok && (vvIsDate(*v) || d.fail("invalid-value", d.valueStart, vvBeyondDates))
}

// time drops what is finer than the unit.
func (e *vvEncoder) time(v time.Time, width int, unit time.Duration) bool {
	count := v.Unix()*int64(time.Second/unit) + int64(v.Nanosecond())/int64(unit)
	fits := unit != time.Nanosecond || v.IsZero() || count != vvWrappedZeroTime && time.Unix(0, count).Equal(v)
	return (vvIsDate(v) || e.fail("out-of-range", 0, vvBeyondDates)) &&
		(fits || e.fail("out-of-range", 0, "the time does not fit an int64 of nanoseconds")) && e.signed(count, width)
}
