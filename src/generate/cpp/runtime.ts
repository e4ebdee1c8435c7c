/** Headers with the same version share one runtime, so any change to its text needs a new one. */
export const RUNTIME_NAMESPACE = "variantvector_v1";

export const INCLUDES: string = [
  "algorithm",
  "array",
  "chrono",
  "cmath",
  "cstddef",
  "cstdint",
  "cstring",
  "memory",
  "optional",
  "set",
  "string",
  "string_view",
  "type_traits",
  "utility",
  "variant",
  "vector",
].map((name) => `#include <${name}>`).join("\n");

export const WIRE: string = String.raw`/// The Content-Type of a message.
inline constexpr std::string_view kMediaType = "application/vnd.variantvector";

/// Why bytes could not be decoded, or a value encoded.
struct Error {
  /// The same string as in TypeScript, such as "truncated".
  std::string kind;
  /// Where the faulty field starts. It is 0 for an error in encoding.
  std::size_t offset = 0;
  /// The way to the faulty part. Each step is a name or a position.
  std::vector<std::variant<std::string, std::size_t>> path;
  /// The cause, for a person to read.
  std::string detail;
};

/// Bounds on what one message may cost. Encoding heeds only max_depth.
struct Limits {
  std::size_t max_bytes = std::size_t{8} << 20;
  /// Counts elements and bits over the whole message.
  std::size_t max_elements = std::size_t{1} << 18;
  /// The most vectors inside one another, the message included. Each takes stack.
  std::size_t max_depth = 64;
};

using Time = std::chrono::time_point<std::chrono::system_clock, std::chrono::milliseconds>;
using Uuid = std::array<std::uint8_t, 16>;

/// A value on the heap, which lets a type contain itself. Copies are deep.
template <class T>
class Box {
 public:
  /// Empty, which encoding refuses.
  Box() = default;
  Box(const T& value) : value_(new T(value)) {}
  Box(T&& value) : value_(new T(std::move(value))) {}
  Box(const Box& other) : value_(other ? new T(*other) : nullptr) {}
  Box(Box&& other) noexcept = default;
  Box& operator=(Box other) noexcept {
    value_.swap(other.value_);
    return *this;
  }

  explicit operator bool() const { return value_ != nullptr; }
  T& operator*() { return *value_; }
  const T& operator*() const { return *value_; }
  T* operator->() { return value_.get(); }
  const T* operator->() const { return value_.get(); }

 private:
  std::unique_ptr<T> value_;
};

// The rest of this namespace is for the generated code.

/// What precedes each element.
enum Index : std::uint8_t { kUint, kString, kBytes };

inline constexpr std::int64_t kMaxSafeInteger = (std::int64_t{1} << 53) - 1;
inline constexpr std::int64_t kMaxTime = 8'640'000'000'000'000;

inline bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto first = static_cast<std::uint8_t>(text[at++]);
    if (first < 0x80) continue;
    if (first < 0xc2 || first > 0xf4) return false;
    // These bounds rule out overlong forms, surrogates and codes above U+10FFFF.
    std::uint8_t lowest = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    std::uint8_t highest = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    for (int due = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3; due > 0; due--) {
      if (at == text.size()) return false;
      const auto next = static_cast<std::uint8_t>(text[at++]);
      if (next < lowest || next > highest) return false;
      lowest = 0x80;
      highest = 0xbf;
    }
  }
  return true;
}

/// One step of a path, which costs nothing until there is a fault.
struct Step {
  template <std::size_t N>
  Step(const char (&text)[N]) : name(text), size(N - 1) {}
  Step(const std::string& text) : name(text.data()), size(text.size()) {}
  Step(std::size_t position) : size(position) {}

  const char* name = nullptr;
  std::size_t size;
};

/// A function that finds a fault keeps it here, and returns false.
class Faults {
 public:
  bool fail(const char* kind, std::size_t offset, const char* detail) {
    error_ = Error{kind, offset, {}, detail};
    return false;
  }

  /// Adds a step that leads to the fault, from the inside out.
  bool within(Step step) {
    if (step.name) {
      error_.path.emplace_back(std::in_place_index<0>, step.name, step.size);
    } else {
      error_.path.emplace_back(step.size);
    }
    return false;
  }

  Error take_error() {
    std::reverse(error_.path.begin(), error_.path.end());
    return std::move(error_);
  }

 private:
  Error error_;
};

/// The vector being read: where it ends, and how many elements are left.
struct Frame {
  std::size_t end = 0;
  std::size_t left = 0;
};

struct Decoder : Faults {
  Decoder(const std::uint8_t* bytes, std::size_t size, const Limits& bounds)
      : data(bytes), frame{size, 0}, limits(bounds) {}

  bool varint(std::uint64_t& value) {
    std::size_t size = 1;
    while (at < frame.end && size < 9 && (data[at] & (0x100 >> size))) size++;
    if (size > frame.end - at) return fail("truncated", at, "the input ends in a varint");
    value = data[at++] & (0xffu >> size);
    while (--size > 0) value = value << 8 | data[at++];
    return true;
  }

  /// Reads a varint that JavaScript could hold.
  bool number(std::uint64_t& value) {
    const std::size_t start = at;
    return varint(value) && (value <= std::uint64_t{kMaxSafeInteger} ||
                             fail("overflow", start, "the number is above 2^53-1"));
  }

  /// Starts the next element.
  bool index(std::uint64_t& found) {
    const std::size_t start = at;
    if (frame.left == 0) return fail("missing-field", start, "the vector ends without this value");
    frame.left--;
    return varint(found) && (found <= kBytes || fail("unknown-index", start, "the index is not 0, 1 or 2"));
  }

  bool expect(Index expected) {
    const std::size_t start = at;
    std::uint64_t found = 0;
    return index(found) && (found == expected || fail("type-mismatch", start, "the element is of another kind"));
  }

  /// Reads an integer element, and notes where its value starts.
  bool integer(std::uint64_t& value) {
    if (!expect(kUint)) return false;
    value_start = at;
    return varint(value);
  }

  /// Reads what follows the index of a string or of bytes, and notes where that starts.
  bool payload(std::uint64_t kind, std::string_view& bytes) {
    std::uint64_t length = 0;
    if (!number(length)) return false;
    if (length > frame.end - at) return fail("truncated", at, "the input ends in a payload");
    bytes = {reinterpret_cast<const char*>(data + at), static_cast<std::size_t>(length)};
    value_start = at;
    at += bytes.size();
    return kind != kString || is_utf8(bytes) || fail("invalid-utf8", value_start, "the string is not UTF-8");
  }

  bool element(Index kind, std::string_view& bytes) { return expect(kind) && payload(kind, bytes); }

  bool invalid(const char* detail) { return fail("invalid-value", value_start, detail); }

  /// Steps over an element, if one is left.
  bool skip() {
    std::uint64_t found = 0;
    std::string_view bytes;
    return frame.left == 0 || (index(found) && (found == kUint ? varint(found) : payload(found, bytes)));
  }

  /// Finds a missing element, or steps over a zero with this index.
  bool marker(Index kind, bool& is_found) {
    const std::size_t start = at, left = frame.left;
    std::uint64_t value = 0;
    is_found = left == 0;
    if (!is_found && index(value) && value == kind) {
      if (!number(value)) return false;
      is_found = value == 0;
    }
    if (!is_found) {
      at = start;
      frame.left = left;
    }
    return true;
  }

  bool count(std::size_t& value) {
    const std::size_t start = at;
    std::uint64_t declared = 0;
    if (!number(declared)) return false;
    if (declared > limits.max_elements - elements) {
      return fail("limit-exceeded", start, "the message is above max_elements");
    }
    elements += value = static_cast<std::size_t>(declared);
    return true;
  }

  /// Limits reading to a bytes element.
  bool enter_payload(Frame& outer) {
    std::string_view bytes;
    if (!element(kBytes, bytes)) return false;
    outer = frame;
    frame.end = std::exchange(at, value_start);
    return true;
  }

  /// Starts a vector, and saves the frame for leave.
  bool enter(Frame& outer) {
    vector_start = at;
    if (depth > 0 && !enter_payload(outer)) return false;
    return ++depth <= limits.max_depth ? count(frame.left)
                                       : fail("limit-exceeded", vector_start, "the vector nests deeper than max_depth");
  }

  bool wrong_count(std::size_t expected) {
    return fail(frame.left < expected ? "missing-field" : "invalid-value", vector_start, "the vector has a wrong count");
  }

  /// Skips what a newer schema added, and ends the vector.
  bool leave(const Frame& outer) {
    while (frame.left > 0) {
      if (!skip()) return false;
    }
    if (at != frame.end) return fail("trailing-bytes", at, "data follows the vector");
    depth--;
    frame = outer;
    return true;
  }

  template <class Codec, class T>
  bool field(Step step, T& value) {
    return Codec::read(*this, value) || within(step);
  }

  bool retired(Step step) { return skip() || within(step); }

  const std::uint8_t* data;
  Frame frame;
  Limits limits;
  std::size_t at = 0;
  std::size_t depth = 0;
  std::size_t elements = 0;
  /// Where the latest value and the latest vector start.
  std::size_t value_start = 0;
  std::size_t vector_start = 0;
};

inline void append_varint(std::vector<std::uint8_t>& out, std::uint64_t value) {
  int more = 0;
  while (more < 8 && value >> (7 * more + 7) != 0) more++;
  const std::uint64_t top = more < 8 ? value >> (8 * more) : 0;
  out.push_back(static_cast<std::uint8_t>((0xff00u >> more) | top));
  while (more-- > 0) out.push_back(static_cast<std::uint8_t>(value >> (8 * more)));
}

struct Encoder : Faults {
  Encoder(std::vector<std::uint8_t>& bytes, std::size_t deepest) : out(bytes), max_depth(deepest) {}

  bool refuse(const char* kind, const char* detail) { return fail(kind, 0, detail); }

  /// Writes an index, then a value or a length.
  bool header(Index kind, std::uint64_t value) {
    out.push_back(kind);
    append_varint(out, value);
    return true;
  }

  template <class Range>
  bool element(Index kind, const Range& bytes) {
    header(kind, bytes.size());
    out.insert(out.end(), bytes.begin(), bytes.end());
    return true;
  }

  /// Starts a vector, and notes where, for leave.
  bool enter(std::size_t count, std::size_t& start) {
    if (depth > 0) header(kBytes, 0);
    start = out.size();
    append_varint(out, count);
    return ++depth <= max_depth || refuse("limit-exceeded", "the value nests deeper than max_depth");
  }

  /// Fills in the length of a nested vector, and moves it if that needs more room.
  bool leave(std::size_t start) {
    if (--depth == 0) return true;
    const std::size_t end = out.size();
    append_varint(out, end - start);
    out[start - 1] = out[end];
    std::rotate(out.data() + start, out.data() + end + 1, out.data() + out.size());
    out.pop_back();
    return true;
  }

  template <class Codec, class T>
  bool field(Step step, const T& value) {
    return Codec::write(*this, value) || within(step);
  }

  std::vector<std::uint8_t>& out;
  std::size_t max_depth;
  std::size_t depth = 0;
};

template <class Codec, class T>
std::optional<Error> decode_message(const std::uint8_t* data, std::size_t size, T& out, const Limits& limits) {
  Decoder decoder(data, size, limits);
  T fresh{};
  if (size > limits.max_bytes) {
    decoder.fail("limit-exceeded", 0, "the message is above max_bytes");
  } else if (Codec::read(decoder, fresh)) {
    out = std::move(fresh);
    return std::nullopt;
  }
  return decoder.take_error();
}

template <class Codec, class T>
std::optional<Error> encode_message(const T& value, std::vector<std::uint8_t>& out, const Limits& limits) {
  const std::size_t size = out.size();
  Encoder encoder(out, limits.max_depth);
  if (Codec::write(encoder, value)) return std::nullopt;
  out.resize(size);
  return encoder.take_error();
}`;
