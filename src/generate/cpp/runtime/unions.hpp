// The structs for a union, a tagged and a coded.

#pragma once

#include "containers.hpp"

namespace variantvector::codec {

/// Stands in for a std::variant of more types than clang allows. Each group is a variant of 128.
template <class... Groups>
struct Grouped {
  std::variant<Groups...> groups;
  std::size_t index() const {
    return groups.index() * 128 + std::visit([](const auto& group) { return group.index(); }, groups);
  }
  template <std::size_t kIndex, class... Arguments>
  auto& emplace(Arguments&&... arguments) {
    auto& group = groups.template emplace<kIndex / 128>(std::in_place_index<kIndex % 128>, std::forward<Arguments>(arguments)...);
    return std::get<kIndex % 128>(group);
  }
  bool operator==(const Grouped& other) const { return groups == other.groups; }
};
template <std::size_t kIndex, class... Groups>
auto& get(const Grouped<Groups...>& v) { return std::get<kIndex % 128>(std::get<kIndex / 128>(v.groups)); }
template <std::size_t kIndex, class... Groups>
auto& get(Grouped<Groups...>& v) { return std::get<kIndex % 128>(std::get<kIndex / 128>(v.groups)); }

/// Holds the place of a removed case.
struct Retired {};

/// Reads and writes the case at a position. A path leads to the value of a union by "value", and straight into any other.
template <bool kIsTagged, class... Codecs>
struct Cases {
  /// A retired case is blamed on start.
  template <class Variant>
  static bool read(Decoder& d, Variant& v, std::size_t position, std::size_t start) {
    d.frame.in_case = position + 1;
    return read(d, v, position, start, std::index_sequence_for<Codecs...>{});
  }
  template <class Variant>
  static bool write(Encoder& e, const Variant& v) {
    const std::size_t outer_case = std::exchange(e.in_case, v.index() + 1);
    const bool is_written = write(e, v, std::index_sequence_for<Codecs...>{});
    e.in_case = outer_case;
    return is_written;
  }

 private:
  template <class Codec, std::size_t kPosition, class Variant>
  static bool read_case(Decoder& d, [[maybe_unused]] Variant& v, [[maybe_unused]] std::size_t start) {
    if constexpr (std::is_same_v<Codec, Retired>) {
      return d.fail("invalid-value", start, "the case is retired");
    } else {
      return Codec::read(d, v.template emplace<kPosition>()) || (!kIsTagged && d.within("value"));
    }
  }
  template <class Codec, std::size_t kPosition, class Variant>
  static bool write_case(Encoder& e, [[maybe_unused]] const Variant& v) {
    if constexpr (std::is_same_v<Codec, Retired>) {
      return e.refuse("invalid-value", "the case is retired");
    } else {
      using std::get;
      return Codec::write(e, get<kPosition>(v)) || (!kIsTagged && e.within("value"));
    }
  }
  // Tables, since compilers limit how far an expression may fold.
  template <class Variant, std::size_t... kPositions>
  static bool read(Decoder& d, Variant& v, std::size_t position, std::size_t start, std::index_sequence<kPositions...>) {
    static constexpr bool (*kReaders[])(Decoder&, Variant&, std::size_t) = {read_case<Codecs, kPositions, Variant>...};
    return kReaders[position](d, v, start);
  }
  template <class Variant, std::size_t... kPositions>
  static bool write(Encoder& e, const Variant& v, std::index_sequence<kPositions...>) {
    static constexpr bool (*kWriters[])(Encoder&, const Variant&) = {write_case<Codecs, kPositions, Variant>...};
    return v.index() < sizeof...(Codecs) ? kWriters[v.index()](e, v) : e.refuse("invalid-value", "the union has no case");
  }
};

/// A position and a value. An unknown position is read as kUnknown and kept, unless that is -1.
template <bool kIsTagged, int kUnknown, class... Codecs>
struct Union {
  template <class T>
  static bool read_blank(Decoder& d, T& v) { return Instead<Struct, kBytes, 1, 0>::read(d, v); }
  /// The kept case has no place for a field that was set since.
  template <class T>
  [[gnu::noinline]] static bool write_unknown(Encoder& e, const T& v, const Kept& kept) {
    Decoder nothing(nullptr, 0, {});
    Encoder was, is;
    T blank{};
    const bool is_blank = read_blank(nothing, blank) && Struct::write(was, blank) && Struct::write(is, v) &&
                          std::equal(was.begin(), was.end(), is.begin(), is.end());
    return is_blank ? e.write_kept(kept)
                    : e.refuse("invalid-value", "the union keeps a case of a newer schema, which has no place for these fields");
  }
  template <class Variant>
  static bool read(Decoder& d, Variant& v, [[maybe_unused]] std::string* kept = nullptr) {
    Frame outer;
    std::uint64_t position = 0;
    if (!d.enter(outer)) return false;
    if (d.frame.left != 2) return d.wrong_count(2);
    const std::size_t start = d.at;
    if (!Enum<sizeof...(Codecs), (kUnknown >= 0)>::read(d, position)) return false;
    if constexpr (kUnknown >= 0) {
      if (position >= sizeof...(Codecs)) {
        d.frame.in_case = 0;
        return (d.skip() || (!kIsTagged && d.within("value"))) && d.keep(*kept, start, 2) &&
               read_blank(d, v.template emplace<std::size_t{kUnknown}>()) && d.leave(outer);
      }
    }
    return Cases<kIsTagged, Codecs...>::read(d, v, static_cast<std::size_t>(position), start) && d.leave(outer);
  }
  template <class Variant>
  static bool write(Encoder& e, const Variant& v, [[maybe_unused]] const std::string* kept = nullptr) {
    std::size_t start = 0;
    if (!e.enter(2, start)) return false;
    if constexpr (kUnknown >= 0) {
      using std::get;
      if (const Kept newer = e.kept_in(*kept); newer.count > 0 && v.index() == kUnknown) {
        return write_unknown(e, get<std::size_t{kUnknown}>(v), newer) && e.leave(start);
      }
    }
    return e.header(kUint, v.index()) && Cases<kIsTagged, Codecs...>::write(e, v) && e.leave(start);
  }
};

/// The elements of an UnknownCase, whose code is left to its Coded.
struct UnknownElements {
  template <class Code>
  static bool read(Decoder& d, UnknownCase<Code>& v) { return d.field<Array<AnyElement>>("elements", v.elements); }
  template <class Code>
  static bool write(Encoder& e, const UnknownCase<Code>& v) {
    return e.field<Array<AnyElement>>("elements", v.elements) && (v.elements.empty() || e.may_write_opaque());
  }
};

/// A code, and then the fields of its case. One codec more than there are codes is that of the unknown case.
template <class... Codecs>
struct Coded {
  static bool read_code(Decoder& d, std::uint64_t& code) { return U64::read(d, code); }
  static bool read_code(Decoder& d, std::string_view& code) { return d.element(kString, code); }
  static bool write_code(Encoder& e, std::uint64_t code) { return Uint::write(e, code); }
  static bool write_code(Encoder& e, std::string_view code) { return String::write(e, code); }
  static bool is_safe(std::uint64_t code) { return code <= std::uint64_t{kMaxSafeInteger}; }
  static bool is_safe(std::string_view) { return true; }

  template <class Variant, class Code, std::size_t kCount>
  static bool read(Decoder& d, Variant& v, const Code (&codes)[kCount]) {
    Frame outer;
    Code code{};
    if (!d.enter_coded(outer)) return false;
    const std::size_t start = d.at;
    if (!read_code(d, code)) return false;
    const std::size_t position = position_of(codes, code);
    if (position == sizeof...(Codecs)) return d.refuse_code(start, "the code is unknown");
    if (!is_safe(code)) return d.fail("overflow", d.after_index(start), "the code is above 2^53-1");
    if (!Cases<true, Codecs...>::read(d, v, position, d.after_index(start))) return false;
    if constexpr (kCount < sizeof...(Codecs)) {
      using std::get;
      if (position == kCount) get<kCount>(v).code = code;
    }
    return d.leave_coded(outer);
  }
  template <class Variant, class Code, std::size_t kCount>
  static bool write(Encoder& e, const Variant& v, const Code (&codes)[kCount]) {
    std::size_t start = 0;
    if (!e.enter_coded(start) || (v.index() < kCount && !write_code(e, codes[v.index()]))) return false;
    if constexpr (kCount < sizeof...(Codecs)) {
      using std::get;
      if (v.index() == kCount && !write_unknown_code(e, get<kCount>(v).code, codes)) return e.within("code");
    }
    return Cases<true, Codecs...>::write(e, v) && e.leave_coded(start);
  }
  template <class Own, class Code, std::size_t kCount>
  static bool write_unknown_code(Encoder& e, const Own& code, const Code (&codes)[kCount]) {
    return write_code(e, code) &&
           (position_of(codes, code) == kCount || e.refuse("invalid-value", "the code belongs to a case, so it is not unknown"));
  }
};

}  // namespace variantvector::codec
