// Signed integers, floats and times, in each of their forms.

#pragma once

#include "encoder.hpp"

namespace variantvector::codec {

/// The compact form of a signed integer.
struct Zigzag {
  static bool read(Decoder& d, std::int64_t& v) {
    std::uint64_t zigzag = 0;
    if (!d.integer(zigzag)) return false;
    const auto magnitude = static_cast<std::int64_t>(zigzag >> 1);
    v = zigzag & 1 ? -1 - magnitude : magnitude;
    return true;
  }
  static bool write(Encoder& e, std::int64_t v) {
    const std::uint64_t doubled = static_cast<std::uint64_t>(v) << 1;
    return e.header(kUint, v < 0 ? ~doubled : doubled);
  }
};

/// An integer, as the unsigned type of its width has it.
struct Cast {
  template <class T>
  static bool read(Decoder& d, T& v) {
    std::uint64_t wide = 0;
    if (!d.integer(wide)) return false;
    const auto bits = static_cast<std::make_unsigned_t<T>>(wide);
    v = static_cast<T>(bits);
    return bits == wide || d.invalid("the integer is wider than its cast");
  }
  template <class T>
  static bool write(Encoder& e, T v) { return e.header(kUint, static_cast<std::make_unsigned_t<T>>(v)); }
};

/// An integer that JavaScript can hold. Form is Zigzag or Cast.
template <class Form>
struct Int {
  static constexpr const char* kText = "an int is within 2^53-1 of zero";
  static bool fits(std::int64_t v) { return v >= -kMaxSafeInteger && v <= kMaxSafeInteger; }
  static bool read(Decoder& d, std::int64_t& v) {
    return Form::read(d, v) && (fits(v) || d.fail("overflow", d.value_start, kText));
  }
  static bool write(Encoder& e, std::int64_t v) { return fits(v) ? Form::write(e, v) : e.refuse("out-of-range", kText); }
};

/// A time, as a count of its type's unit.
template <class Form>
struct Date {
  static constexpr const char* kText = "the time is beyond the range of a Date";
  static bool fits(std::chrono::seconds time) { return time.count() >= -kMaxTime / 1000 && time.count() <= kMaxTime / 1000; }
  template <class Unit>
  static bool fits(Unit time) {
    const auto count = std::chrono::floor<std::chrono::milliseconds>(time).count();
    return count >= -kMaxTime && count <= kMaxTime;
  }
  template <class Unit>
  static bool read(Decoder& d, TimeIn<Unit>& v) {
    std::int64_t count = 0;
    if (!Form::read(d, count)) return false;
    v = TimeIn<Unit>(Unit(count));
    return fits(Unit(count)) || d.invalid(kText);
  }
  template <class Unit>
  static bool write(Encoder& e, TimeIn<Unit> v) {
    return fits(v.time_since_epoch()) ? Form::write(e, std::int64_t{v.time_since_epoch().count()}) : e.refuse("out-of-range", kText);
  }
};

/// The bits of a float or a double. The compact form has their bytes reversed, so that round values are short.
template <bool kIsCompact>
struct Float {
  template <class T>
  using Bits = std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>;

  static std::uint32_t in_form(std::uint32_t bits) { return bits; }
  static std::uint64_t in_form(std::uint64_t bits) {
    if constexpr (kIsCompact) {
      bits = (bits & 0x00ff'00ff'00ff'00ff) << 8 | (bits >> 8 & 0x00ff'00ff'00ff'00ff);
      bits = (bits & 0x0000'ffff'0000'ffff) << 16 | (bits >> 16 & 0x0000'ffff'0000'ffff);
      bits = bits << 32 | bits >> 32;
    }
    return bits;
  }
  template <class T>
  static bool read(Decoder& d, T& v) {
    Bits<T> bits = 0;
    if (!Cast::read(d, bits)) return false;
    bits = in_form(bits);
    std::memcpy(&v, &bits, sizeof v);
    return true;
  }
  /// Every NaN is written alike.
  template <class T>
  static bool write(Encoder& e, T v) {
    auto bits = static_cast<Bits<T>>(sizeof(T) == 4 ? 0x7fc0'0000 : 0x7ff8'0000'0000'0000);
    if (!std::isnan(v)) std::memcpy(&bits, &v, sizeof v);
    return e.header(kUint, in_form(bits));
  }
};

}  // namespace variantvector::codec
