// For each kind that is no vector, a struct with `read` and `write`.

#pragma once

#include "encoder.hpp"

namespace variantvector::codec {

struct U64 {
  static bool read(Decoder& d, std::uint64_t& v) { return d.integer(v); }
  static bool write(Encoder& e, std::uint64_t v) { return e.header(kUint, v); }
};

struct Uint {
  static bool read(Decoder& d, std::uint64_t& v) { return d.expect(kUint) && d.number(v); }
  static bool write(Encoder& e, std::uint64_t v) {
    return v <= std::uint64_t{kMaxSafeInteger} ? e.header(kUint, v)
                                               : e.refuse("out-of-range", "a uint is at most 2^53-1");
  }
};

struct I64 {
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

struct Int {
  static bool fits(std::int64_t v) { return v >= -kMaxSafeInteger && v <= kMaxSafeInteger; }
  static bool read(Decoder& d, std::int64_t& v) {
    return I64::read(d, v) && (fits(v) || d.fail("overflow", d.value_start, "an int is within 2^53-1 of zero"));
  }
  static bool write(Encoder& e, std::int64_t v) {
    return fits(v) ? I64::write(e, v) : e.refuse("out-of-range", "an int is within 2^53-1 of zero");
  }
};

struct Date {
  static bool fits(std::int64_t time) { return time >= -kMaxTime && time <= kMaxTime; }
  static bool read(Decoder& d, Time& v) {
    std::int64_t time = 0;
    if (!I64::read(d, time)) return false;
    v = Time(std::chrono::milliseconds(time));
    return fits(time) || d.invalid("the time is beyond the range of a Date");
  }
  static bool write(Encoder& e, Time v) {
    const std::int64_t time = v.time_since_epoch().count();
    return fits(time) ? I64::write(e, time) : e.refuse("out-of-range", "the time is beyond the range of a Date");
  }
};

/// A position below kCount, or any if it kIsOpen.
template <std::uint64_t kCount, bool kIsOpen = false>
struct Enum {
  template <class T>
  static bool read(Decoder& d, T& v) {
    std::uint64_t position = 0;
    if (!d.integer(position)) return false;
    if (position >= kCount && !kIsOpen) return d.invalid("the position is unknown to the schema");
    v = static_cast<T>(position);
    return true;
  }
  template <class T>
  static bool write(Encoder& e, T v) {
    const auto position = static_cast<std::uint64_t>(v);
    return position < kCount || kIsOpen ? e.header(kUint, position) : e.refuse("invalid-value", "the enum has no such constant");
  }
};

using Boolean = Enum<2>;

/// The bytes are reversed, so that round values are short.
struct Float {
  static std::uint64_t reversed(std::uint64_t bits) {
    bits = (bits & 0x00ff'00ff'00ff'00ff) << 8 | (bits >> 8 & 0x00ff'00ff'00ff'00ff);
    bits = (bits & 0x0000'ffff'0000'ffff) << 16 | (bits >> 16 & 0x0000'ffff'0000'ffff);
    return bits << 32 | bits >> 32;
  }
  static bool read(Decoder& d, double& v) {
    std::uint64_t bits = 0;
    if (!d.integer(bits)) return false;
    bits = reversed(bits);
    std::memcpy(&v, &bits, sizeof v);
    return true;
  }
  static bool write(Encoder& e, double v) {
    std::uint64_t bits = 0x7ff8'0000'0000'0000;
    if (!std::isnan(v)) std::memcpy(&bits, &v, sizeof v);
    return e.header(kUint, reversed(bits));
  }
};

struct String {
  static bool read(Decoder& d, std::string& v) {
    std::string_view text;
    if (!d.element(kString, text)) return false;
    v = text;
    return true;
  }
  static bool write(Encoder& e, const std::string& v) {
    return is_utf8(v) ? e.element(kString, v.data(), v.size()) : e.refuse("invalid-string", "the string is not UTF-8");
  }
};

struct UuidBytes {
  static bool read(Decoder& d, Uuid& v) {
    std::string_view bytes;
    if (!d.element(kBytes, bytes)) return false;
    if (bytes.size() != v.size()) return d.invalid("a uuid has 16 bytes");
    std::memcpy(v.data(), bytes.data(), v.size());
    return true;
  }
  static bool write(Encoder& e, const Uuid& v) { return e.element(kBytes, v.data(), v.size()); }
};

/// Bytes, or wider numbers in little-endian order.
struct Numbers {
  static void match_byte_order(std::uint8_t* bytes, std::size_t size, std::size_t width) {
    const std::uint16_t probe = 1;
    if (*reinterpret_cast<const std::uint8_t*>(&probe) == 1) return;
    for (std::size_t at = 0; at < size; at += width) std::reverse(bytes + at, bytes + at + width);
  }
  template <class T>
  static bool read(Decoder& d, std::vector<T>& v) {
    std::string_view bytes;
    if (!d.element(kBytes, bytes)) return false;
    if (bytes.size() % sizeof(T) != 0) return d.invalid("the bytes are no whole number of items");
    v.resize(bytes.size() / sizeof(T));
    if (!v.empty()) std::memcpy(v.data(), bytes.data(), bytes.size());
    match_byte_order(reinterpret_cast<std::uint8_t*>(v.data()), bytes.size(), sizeof(T));
    return true;
  }
  template <class T>
  static bool write(Encoder& e, const std::vector<T>& v) {
    const std::size_t size = v.size() * sizeof(T);
    e.element(kBytes, v.data(), size);
    match_byte_order(e.end() - size, size, sizeof(T));
    return true;
  }
};

struct Bits {
  static bool read(Decoder& d, std::vector<bool>& v) {
    Frame outer;
    std::size_t count = 0;
    if (!d.enter_payload(outer) || !d.count(count)) return false;
    const std::uint8_t* packed = d.data + d.at;
    if (d.frame.end - d.at != count / 8 + (count % 8 != 0)) {
      return d.fail("invalid-value", d.at, "the bits do not match their count");
    }
    if (count % 8 != 0 && packed[count / 8] >> (count % 8) != 0) {
      return d.fail("invalid-value", d.frame.end - 1, "the padding of the bits is not 0");
    }
    v.resize(count);
    for (std::size_t i = 0; i < count; i++) v[i] = (packed[i / 8] >> (i % 8)) & 1;
    d.at = std::exchange(d.frame, outer).end;
    return true;
  }
  static bool write(Encoder& e, const std::vector<bool>& v) {
    std::uint8_t count[9];
    std::vector<std::uint8_t> packed(count, put_varint(count, v.size()));
    for (std::size_t i = 0; i < v.size(); i++) {
      if (i % 8 == 0) packed.push_back(0);
      if (v[i]) packed.back() |= static_cast<std::uint8_t>(1 << (i % 8));
    }
    return e.element(kBytes, packed.data(), packed.size());
  }
};

}  // namespace variantvector::codec
