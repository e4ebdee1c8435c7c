/** The runtime's codecs: for each kind, a struct with `read` and `write`. */
export const KINDS: string = String.raw`namespace codec {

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

/// A position below kCount. Any other is read as kUnknown, unless that is -1.
template <std::uint64_t kCount, int kUnknown = -1>
struct Enum {
  template <class T>
  static bool read(Decoder& d, T& v) {
    std::uint64_t position = 0;
    if (!d.integer(position)) return false;
    if (position >= kCount && kUnknown < 0) return d.invalid("the position is unknown to the schema");
    v = position < kCount ? static_cast<T>(position) : static_cast<T>(kUnknown);
    return true;
  }
  template <class T>
  static bool write(Encoder& e, T v) {
    const auto position = static_cast<std::uint64_t>(v);
    return position < kCount ? e.header(kUint, position) : e.refuse("invalid-value", "the enum has no such constant");
  }
};

using Bool = Enum<2>;

/// The bytes are reversed, so that round values are short.
struct Float {
  static std::uint64_t reversed(std::uint64_t bits) {
    std::uint64_t result = 0;
    for (int i = 0; i < 8; i++, bits >>= 8) result = result << 8 | (bits & 0xff);
    return result;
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
    return is_utf8(v) ? e.element(kString, v) : e.refuse("invalid-string", "the string is not UTF-8");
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
  static bool write(Encoder& e, const Uuid& v) { return e.element(kBytes, v); }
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
    const std::string_view bytes(reinterpret_cast<const char*>(v.data()), v.size() * sizeof(T));
    e.element(kBytes, bytes);
    match_byte_order(e.out.data() + e.out.size() - bytes.size(), bytes.size(), sizeof(T));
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
    std::vector<std::uint8_t> packed;
    append_varint(packed, v.size());
    for (std::size_t i = 0; i < v.size(); i++) {
      if (i % 8 == 0) packed.push_back(0);
      if (v[i]) packed.back() |= static_cast<std::uint8_t>(1 << (i % 8));
    }
    return e.element(kBytes, packed);
  }
};

/// A generated type, whose functions are found beside it.
struct Struct {
  template <class T>
  static bool read(Decoder& d, T& v) { return read_struct(d, v); }
  template <class T>
  static bool write(Encoder& e, const T& v) { return write_struct(e, v); }
  template <class T>
  static bool read(Decoder& d, Box<T>& v) { return read_struct(d, *(v = T{})); }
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
    return d.marker(kMarker, is_empty) && (is_empty || kAlso == kMarker || d.marker(kAlso, is_empty)) &&
           (is_empty || Codec::read(d, v.emplace()));
  }
  template <class T>
  static bool write(Encoder& e, const std::optional<T>& v) {
    return v ? Codec::write(e, *v) : e.header(kMarker, 0);
  }
};

/// Reads the fallback's own element in place of an absent one.
template <class Codec, Index kAbsent, std::uint8_t... kElement>
struct Fallback : Codec {
  template <class T>
  static bool read(Decoder& d, T& v) {
    static constexpr std::uint8_t element[] = {kElement...};
    bool is_absent = false;
    if (!d.marker(kAbsent, is_absent)) return false;
    if (!is_absent) return Codec::read(d, v);
    Decoder own(element, sizeof element, {SIZE_MAX, SIZE_MAX, SIZE_MAX});
    own.depth = own.frame.left = 1;
    return Codec::read(own, v);
  }
};

/// Finds keys that repeat, as a JavaScript Map or Set would. A tree cannot be crowded.
template <class Codec>
class Keys {
 public:
  template <class T>
  bool read(Decoder& d, T& key) {
    const std::size_t start = d.at;
    return Codec::read(d, key) && add(d, key, start);
  }
  template <class T>
  bool write(Encoder& e, const T& key) { return Codec::write(e, key) && add(e, key, 0); }

 private:
  template <class T>
  bool add(Faults& faults, const T& key, std::size_t start) {
    std::vector<std::uint8_t> bytes;
    Encoder e(bytes, 0);
    if constexpr (std::is_same_v<T, double>) {
      Codec::write(e, key + 0.0);  // Makes 0 of -0.
    } else {
      Codec::write(e, key);
    }
    return seen_.insert(std::move(bytes)).second || faults.fail("invalid-value", start, "the key repeats an earlier one");
  }

  std::set<std::vector<std::uint8_t>> seen_;
};

/// Reserves nothing, since a count is only declared.
template <class Items>
struct Array {
  template <class T>
  static bool read(Decoder& d, std::vector<T>& v) {
    Frame outer;
    Items items;
    if (!d.enter(outer)) return false;
    while (d.frame.left > 0) {
      T item{};
      if (!items.read(d, item)) return d.within(v.size());
      v.push_back(std::move(item));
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
    if (d.frame.left % 2 != 0) return d.wrong_count(d.frame.left + 1);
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

/// Holds the place of a removed case.
struct Retired {};

/// A path leads to the value of a union by "value", and straight into that of a tagged one.
template <bool kIsTagged, class... Cases>
struct Union {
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
      return Codec::write(e, std::get<kPosition>(v)) || (!kIsTagged && e.within("value"));
    }
  }
  template <class Variant, std::size_t... kPositions>
  static bool read(Decoder& d, Variant& v, std::index_sequence<kPositions...>) {
    Frame outer;
    std::size_t position = 0;
    if (!d.enter(outer)) return false;
    if (d.frame.left != 2) return d.wrong_count(2);
    const std::size_t start = d.at;
    return Enum<sizeof...(Cases)>::read(d, position) &&
           ((position == kPositions && read_case<Cases, kPositions>(d, v, start)) || ...) && d.leave(outer);
  }
  template <class Variant, std::size_t... kPositions>
  static bool write(Encoder& e, const Variant& v, std::index_sequence<kPositions...>) {
    std::size_t start = 0;
    return e.enter(2, start) && Enum<sizeof...(Cases)>::write(e, v.index()) &&
           ((v.index() == kPositions && write_case<Cases, kPositions>(e, v)) || ...) && e.leave(start);
  }
  template <class Variant>
  static bool read(Decoder& d, Variant& v) { return read(d, v, std::index_sequence_for<Cases...>{}); }
  template <class Variant>
  static bool write(Encoder& e, const Variant& v) { return write(e, v, std::index_sequence_for<Cases...>{}); }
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

}  // namespace codec`;
