// For each kind that is no vector and has one form, a struct with `read` and `write`.

#pragma once

#include "forms.hpp"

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

inline constexpr const char* kNoConstant = "the enum has no such constant";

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
    return position < kCount || kIsOpen ? e.header(kUint, position) : e.refuse("invalid-value", kNoConstant);
  }
};

using Boolean = Enum<2>;

struct String {
  static bool read(Decoder& d, std::string& v) {
    std::string_view text;
    if (!d.element(kString, text)) return false;
    v = text;
    return true;
  }
  static bool write(Encoder& e, std::string_view v) {
    return is_utf8(v) ? e.element(kString, v.data(), v.size()) : e.refuse("invalid-string", "the string is not UTF-8");
  }
};

/// A string that need not be UTF-8.
struct ByteString {
  static bool read(Decoder& d, std::string& v) {
    std::string_view bytes;
    if (!d.expect(kString) || !d.payload(bytes)) return false;
    v = bytes;
    return true;
  }
  static bool write(Encoder& e, std::string_view v) { return e.element(kString, v.data(), v.size()); }
};

/// The position of a code among some, or else their number.
template <class Listed, std::size_t kCount, class Code>
std::size_t position_of(const Listed (&codes)[kCount], const Code& code) {
  return static_cast<std::size_t>(std::find(codes, codes + kCount, code) - codes);
}

/// One of some codes, which Codec reads and writes.
template <class Codec>
struct OneOf {
  template <class Code, class Listed, std::size_t kCount>
  static bool read(Decoder& d, Code& v, const Listed (&codes)[kCount]) {
    const std::size_t start = d.at;
    return Codec::read(d, v) && (position_of(codes, v) < kCount || d.refuse_code(start, "the code is unknown"));
  }
  template <class Code, class Listed, std::size_t kCount>
  static bool write(Encoder& e, const Code& v, const Listed (&codes)[kCount]) {
    return position_of(codes, v) < kCount ? Codec::write(e, v) : e.refuse("invalid-value", kNoConstant);
  }
};

/// An enum whose constants are these integers.
template <std::uint64_t... kCodes>
struct Codes {
  static constexpr std::uint64_t kAll[] = {kCodes...};
  template <class T>
  static bool read(Decoder& d, T& v) {
    std::uint64_t code = 0;
    if (!OneOf<U64>::read(d, code, kAll)) return false;
    v = static_cast<T>(code);
    return true;
  }
  template <class T>
  static bool write(Encoder& e, T v) { return OneOf<U64>::write(e, static_cast<std::uint64_t>(v), kAll); }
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

struct AnyElement {
  static bool read(Decoder& d, Element& v) {
    std::uint64_t kind = 0;
    std::string_view bytes;
    if (!d.index(kind)) return false;
    if (kind == kUint) return d.varint(v.emplace<kUint>());
    if (!d.payload(bytes, kind == kString)) return false;
    if (kind == kString) v.emplace<kString>(bytes);
    else v.emplace<kBytes>(bytes.begin(), bytes.end());
    return true;
  }
  static bool write(Encoder& e, const Element& v) {
    if (v.index() == kUint) return U64::write(e, std::get<kUint>(v));
    return v.index() == kString ? String::write(e, std::get<kString>(v)) : Numbers::write(e, std::get<kBytes>(v));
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
