// The structs for optionals, bounds and collections.

#pragma once

#include "json.hpp"

namespace variantvector::codec {

/// A generated type, whose functions are found beside it.
struct Struct {
  template <class T>
  static bool read(Decoder& d, T& v) { return read_struct(d, v); }
  template <class T>
  static bool write(Encoder& e, const T& v) { return write_struct(e, v); }
  template <class T>
  static bool read(Decoder& d, Box<T>& v) { return d.take(1, sizeof(T)) && read_struct(d, *(v = T{})); }
  template <class T>
  static bool write(Encoder& e, const Box<T>& v) {
    return v ? write_struct(e, *v) : e.refuse("missing-field", "the Box is empty");
  }
};

/// Nothing is written as a zero with the index kMarker, and read from one with either index.
template <class Codec, Index kMarker, Index kAlso = kMarker>
struct Optional {
  template <class T>
  static bool read(Decoder& d, std::optional<T>& v) {
    bool is_empty = false;
    v.reset();
    return d.marker(kMarker, is_empty) && (is_empty || kAlso == kMarker || d.marker(kAlso, is_empty)) &&
           (is_empty || Codec::read(d, v.emplace()));
  }
  template <class T>
  static bool write(Encoder& e, const std::optional<T>& v) {
    if (v) return Codec::write(e, *v);
    return kAlso == kMarker ? e.absent(kMarker) : e.header(kMarker, 0);
  }
};

/// Reads an element of the schema's own, in place of one in the input.
template <class Codec, std::uint8_t... kElement>
struct Instead {
  template <class T>
  static bool read(Decoder& d, T& v) {
    static constexpr std::uint8_t element[] = {kElement...};
    Decoder own(element, sizeof element, {SIZE_MAX, SIZE_MAX, SIZE_MAX});
    own.depth = own.frame.left = 1;
    return Codec::read(own, v) && d.take(static_cast<std::size_t>(own.memory) + sizeof element / 16, 16);
  }
};

/// While one lives, members do not start at their fallbacks. Decoding sets each of them, and a
/// string would keep the memory of its fallback.
struct Unstarted {
  static inline thread_local bool is_on = false;
  const bool was_on = std::exchange(is_on, true);
  ~Unstarted() { is_on = was_on; }
};

template <class Codec, Index kAbsent, std::uint8_t... kElement>
struct OrElse : Codec {
  template <class T>
  static bool read(Decoder& d, T& v) {
    bool is_absent = false;
    return d.marker(kAbsent, is_absent) && (is_absent ? Instead<Codec, kElement...>::read(d, v) : Codec::read(d, v));
  }
  /// What a member starts as.
  template <class T>
  static T initial() {
    if (Unstarted::is_on) return T{};
    const Unstarted unstarted;
    T v{};
    Decoder nothing(nullptr, 0, {});
    read(nothing, v);
    return v;
  }
};

/// Rule has holds and kText. A collection, of kElementsEach elements for an item, is judged by its count.
template <class Codec, class Rule, std::size_t kElementsEach>
struct Within {
  template <class T>
  static std::size_t size_of(const std::vector<T>& v) { return v.size(); }
  template <class T>
  static std::size_t size_of(const Box<T>& v) { return size_of(*v); }
  template <class T, class = decltype(T::value)>
  static std::size_t size_of(const T& v) { return size_of(v.value); }
  static std::size_t size_of(const std::string& v) {
    if (std::is_same_v<Codec, ByteString>) return v.size();
    return static_cast<std::size_t>(std::count_if(v.begin(), v.end(), [](char byte) { return (byte & 0xc0) != 0x80; }));
  }
  template <class T>
  static bool holds(const T& v) {
    if constexpr (std::is_arithmetic_v<T>) return Rule::holds(v);
    else return Rule::holds(size_of(v));
  }
  template <class T>
  static bool read(Decoder& d, T& v) {
    const std::size_t start = d.at;
    if constexpr (kElementsEach == 0) {
      return Codec::read(d, v) && (holds(v) || d.fail("invalid-value", start, Rule::kText));
    } else {
      // Reading it then meets any fault that the probe does.
      Decoder probe = d;
      Frame outer;
      // A spread's last item counts even if it is cut short.
      const bool is_entered = probe.enter(outer), is_spread = probe.frame.spread.kind != Spread::kNone;
      const std::size_t width = is_spread ? probe.frame.spread.width : kElementsEach, left = probe.frame.left;
      const bool may_fit = !is_entered || (!is_spread && left % width != 0) || Rule::holds((left + width - 1) / width);
      return may_fit ? Codec::read(d, v) : d.fail("invalid-value", start, Rule::kText);
    }
  }
  template <class T>
  static bool write(Encoder& e, const T& v) { return Codec::write(e, v) && (holds(v) || e.refuse("invalid-value", Rule::kText)); }
};

/// A position in the table of the graph around it.
struct Ref {
  /// The size of that table. A node that is not in one has no bound.
  static inline thread_local std::uint64_t nodes = UINT64_MAX;
  static constexpr const char* kText = "the position is past the graph's nodes";
  static bool read(Decoder& d, std::uint64_t& v) {
    const std::size_t start = d.at;
    return Uint::read(d, v) && (v < nodes || d.fail("invalid-value", start, kText));
  }
  static bool write(Encoder& e, std::uint64_t v) { return Uint::write(e, v) && (v < nodes || e.refuse("invalid-value", kText)); }
};

/// The table of a graph, which has at least its root.
template <class Codec>
struct Graph {
  struct InTable {
    const std::uint64_t outer;
    ~InTable() { Ref::nodes = outer; }
  };
  template <class T>
  static bool read(Decoder& d, T& v) {
    // Reading it then meets any fault that the probe does.
    Decoder probe = d;
    Frame outer;
    if (probe.enter(outer) && probe.frame.left == 0) return d.fail("missing-field", d.at, "a graph has at least its root");
    const InTable in_table{std::exchange(Ref::nodes, probe.frame.left)};
    return Codec::read(d, v);
  }
  template <class T>
  static bool write(Encoder& e, const T& v) {
    const InTable in_table{std::exchange(Ref::nodes, v.size())};
    const bool was_in_graph = std::exchange(e.is_in_graph, true);
    const bool is_written = v.empty() ? e.refuse("invalid-value", "a graph has at least its root") : Codec::write(e, v);
    e.is_in_graph = was_in_graph;
    return is_written;
  }
};

/// Finds keys that repeat, as a JavaScript Map or Set would. A tree cannot be crowded.
template <class Codec>
class Keys {
 public:
  template <class T>
  bool read(Decoder& d, T& key) {
    const std::size_t start = d.at;
    return Codec::read(d, key) && add(d, key, start) && d.take(1, 64);
  }
  template <class T>
  bool write(Encoder& e, const T& key) { return Codec::write(e, key) && add(e, key, 0); }

 private:
  template <class T>
  bool add(Faults& faults, const T& key, std::size_t start) {
    Encoder e({0, 0, SIZE_MAX});
    if constexpr (std::is_floating_point_v<T>) {
      Codec::write(e, key + T{0});  // Makes 0 of -0.
    } else if constexpr (std::is_same_v<Codec, Json>) {
      ByteString::write(e, JsonText::identity_of(key));
    } else {
      Codec::write(e, key);
    }
    return seen_.emplace(e.begin(), e.end()).second || faults.fail("invalid-value", start, "the key repeats an earlier one");
  }

  std::set<std::string> seen_;
};

template <class Items>
struct Array {
  template <class T>
  static bool read(Decoder& d, std::vector<T>& v) {
    Frame outer;
    Items items;
    if (!d.enter(outer) || !d.reserve(v, d.frame.spread.width)) return false;
    while (d.frame.left > 0) {
      if constexpr (std::is_same_v<T, bool>) {
        bool item = false;
        if (!items.read(d, item)) return d.within(v.size());
        v.push_back(item);
      } else if (!items.read(d, v.emplace_back())) {
        return d.within(v.size() - 1);
      }
    }
    return d.leave(outer);
  }
  template <class T>
  static bool write(Encoder& e, const std::vector<T>& v) {
    std::size_t start = 0;
    Items items;
    if (!e.enter(v.size(), start)) return false;
    for (std::size_t i = 0; i < v.size(); i++) {
      if (!items.write(e, v[i])) return e.within(i);
    }
    return e.leave(start);
  }
};

template <class Item>
using Set = Array<Keys<Item>>;

/// A path names the value of a dict by its key, and that of a map by its position.
template <class Key, class Value, bool kIsDict = false>
struct Map {
  template <class K>
  static bool within_value(Faults& faults, [[maybe_unused]] const K& key, [[maybe_unused]] std::size_t i) {
    if constexpr (kIsDict) {
      return faults.within(key);
    } else {
      return faults.within("value") || faults.within(i);
    }
  }
  template <class K, class V>
  static bool read(Decoder& d, std::vector<std::pair<K, V>>& v) {
    Frame outer;
    Keys<Key> keys;
    if (!d.enter(outer)) return false;
    // In a spread, a pair that is cut short is blamed for its missing value.
    if (d.frame.left % 2 != 0 && d.frame.spread.kind == Spread::kNone) return d.wrong_count(d.frame.left + 1);
    if (!d.reserve(v, 2)) return false;
    for (std::size_t i = 0; d.frame.left > 0; i++) {
      auto& [key, value] = v.emplace_back();
      if (!keys.read(d, key)) return d.within("key") || d.within(i);
      if (!Value::read(d, value)) return within_value(d, key, i);
    }
    return d.leave(outer);
  }
  template <class K, class V>
  static bool write(Encoder& e, const std::vector<std::pair<K, V>>& v) {
    std::size_t start = 0;
    Keys<Key> keys;
    if (!e.enter(2 * v.size(), start)) return false;
    for (std::size_t i = 0; i < v.size(); i++) {
      if (!keys.write(e, v[i].first)) return e.within("key") || e.within(i);
      if (!Value::write(e, v[i].second)) return within_value(e, v[i].first, i);
    }
    return e.leave(start);
  }
};

template <class Value>
using Dict = Map<String, Value, true>;

/// A vector of pairs that hold it in turn. In C++20, clang would instantiate a plain
/// one while its pair is incomplete, which functions that are not constexpr put off.
#if defined(__clang__) && defined(__GLIBCXX__) && __cplusplus > 201703L
template <class Vector>
struct Recursive : Vector {
  using Vector::Vector;
  Recursive() {}
  Recursive(Vector pairs) : Vector(std::move(pairs)) {}
  Recursive(const Recursive& other) : Vector(other) {}
  Recursive(Recursive&& other) noexcept : Vector(std::move(other)) {}
  Recursive& operator=(Recursive other) noexcept { return this->swap(other), *this; }
  ~Recursive() {}
};
#else
template <class Vector>
using Recursive = Vector;
#endif

/// A vector with no header, whose elements stand in the vector around it.
template <class Codec, Spread::Kind kKind, std::uint32_t kWidth = 1, bool kIsFlat = false>
struct SpreadOut {
  template <class T>
  static bool read(Decoder& d, T& v) {
    d.next = {kKind, kIsFlat, kWidth};
    return Codec::read(d, v);
  }
  template <class T>
  static bool write(Encoder& e, const T& v) {
    e.next = {kKind, kIsFlat, kWidth};
    return Codec::write(e, v);
  }
};

/// A message that is a vector of one element.
template <class Codec>
struct Single {
  template <class T>
  static bool read(Decoder& d, T& v) {
    Frame outer;
    return d.enter(outer) && (d.frame.left <= 1 || d.wrong_count(1)) && Codec::read(d, v) && d.leave(outer);
  }
  template <class T>
  static bool write(Encoder& e, const T& v) {
    std::size_t start = 0;
    return e.enter(1, start) && Codec::write(e, v) && e.leave(start);
  }
};

}  // namespace variantvector::codec
