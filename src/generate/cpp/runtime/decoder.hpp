// Faults, and the rules of reading a vector.

#pragma once

#include "public.hpp"

namespace variantvector {

/// What precedes each element.
enum Index : std::uint8_t { kUint, kString, kBytes };

inline constexpr std::int64_t kMaxSafeInteger = (std::int64_t{1} << 53) - 1;
inline constexpr std::int64_t kMaxTime = 8'640'000'000'000'000;

/// Looks up == only when it is used, and so finds a user's own.
template <class, class T>
bool equal(const T& a, const T& b) { return a == b; }

inline bool is_utf8(std::string_view text) {
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + 8 <= text.size(); at += 8) {
    std::memcpy(&word, text.data() + at, 8);
    if (word & 0x8080'8080'8080'8080) break;
  }
  while (at < text.size()) {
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

inline std::size_t varint_size(std::uint8_t first) {
  std::size_t size = 1;
  while (size < 9 && (first & (0x100 >> size))) size++;
  return size;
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
  [[gnu::cold]] bool fail(const char* kind, std::size_t offset, const char* detail) {
    error_ = Error{kind, offset, {}, detail};
    return false;
  }

  /// Adds a step that leads to the fault, from the inside out.
  [[gnu::cold]] bool within(Step step) {
    if (step.name) {
      error_->path.emplace_back(std::in_place_index<0>, step.name, step.size);
    } else {
      error_->path.emplace_back(step.size);
    }
    return false;
  }

  Error take_error() {
    std::reverse(error_->path.begin(), error_->path.end());
    return std::move(*error_);
  }

 private:
  std::optional<Error> error_;
};

/// How a vector with no header lies in the one around it.
struct Spread {
  enum Kind : std::uint8_t {
    kNone,     ///< It has a header.
    kRest,     ///< It takes all the elements that are left.
    kCounted,  ///< An integer counts its items.
    kInline,   ///< It ends with its last field.
    kCase,     ///< It is the record that follows a code.
  };

  /// Whether even an optional value must have its element.
  bool needs_all() const { return kind != kNone && kind != kCase; }

  Kind kind = kNone;
  bool is_flat = false;
  /// The elements of each item or pair.
  std::uint32_t width = 1;
};

/// The vector being read: where it ends, and how many elements are left.
struct Frame {
  std::size_t end = 0;
  std::size_t left = 0;
  /// One more than the position of the innermost union's case, or 0.
  std::size_t in_case = 0;
  /// Whether it lies in an element that is whole.
  bool is_inner = false;
  Spread spread{};
};

/// What stands before the elements in a struct's vv_kept.
struct KeptHeader {
  std::size_t in_case, count;
};

struct Decoder : Faults {
  Decoder(const std::uint8_t* bytes, std::size_t size, const Limits& bounds)
      : data(bytes), frame{size, 0}, limits(bounds) {}

  bool truncated() {
    // A caller waits for more bytes after truncated, and none can mend this.
    if (is_prefix && frame.is_inner) return fail("invalid-value", at, "a field is cut inside a whole element");
    return is_capped && frame.end == limits.max_bytes ? fail("limit-exceeded", 0, "the message is above max_bytes")
                                                      : fail("truncated", at, "the input ends in a field");
  }

  /// Accounts for memory, since a struct may be far larger than its bytes.
  bool take(std::size_t count, std::size_t size) {
    memory += (std::uint64_t{count} * size + 31) / 16;
    return memory / 8 <= limits.max_elements || memory / 8 <= 1 << 18 ||
           fail("limit-exceeded", at, "the value takes more memory than max_elements allows");
  }

  /// Makes room for all the items that can be read. Each takes elements of two bytes or more.
  template <class T>
  bool reserve(std::vector<T>& items, std::size_t elements_each) {
    const std::size_t count = ((std::min)(frame.left, (frame.end - at) / 2 + 1) + elements_each - 1) / elements_each;
    items.clear();
    return count == 0 || (take(count, sizeof(T)) && (items.reserve(count), true));
  }

  bool varint(std::uint64_t& value) {
    if (at < frame.end && data[at] < 0x80) return value = data[at++], true;
    std::size_t size = at < frame.end ? varint_size(data[at]) : 1;
    if (size > frame.end - at) return truncated();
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
    if (frame.left > 0 && at < frame.end && data[at] == expected) return frame.left--, at++, true;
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
  bool payload(std::string_view& bytes, bool is_text = false) {
    std::uint64_t length = 0;
    if (!number(length)) return false;
    if (length > frame.end - at) return truncated();
    bytes = {reinterpret_cast<const char*>(data + at), static_cast<std::size_t>(length)};
    value_start = at;
    at += bytes.size();
    return !is_text || is_utf8(bytes) || fail("invalid-utf8", value_start, "the string is not UTF-8");
  }

  bool element(Index kind, std::string_view& bytes) { return expect(kind) && payload(bytes, kind == kString); }

  bool invalid(const char* detail) { return fail("invalid-value", value_start, detail); }

  /// Where the value of the sound element at start begins.
  std::size_t after_index(std::size_t start) const { return start + varint_size(data[start]); }

  bool refuse_code(std::size_t start, const char* detail) { return fail("invalid-value", after_index(start), detail); }

  /// Whether the vector has ended where it may.
  bool is_at_end() const { return frame.left == 0 && !frame.spread.needs_all(); }

  /// Steps over an element, if one is left. It does not check text.
  bool skip() {
    std::uint64_t found = 0;
    std::string_view bytes;
    return is_at_end() || (index(found) && (found == kUint ? varint(found) : payload(bytes)));
  }

  /// Finds a missing element, or steps over a zero with this index.
  bool marker(Index kind, bool& is_found) {
    const std::size_t start = at, left = frame.left;
    std::uint64_t value = 0;
    is_found = is_at_end();
    if (!is_found && at < frame.end && data[at] <= kBytes && data[at] != kind) return true;
    if (!is_found && index(value) && value == kind) {
      if (!varint(value)) return false;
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
    if (!number(declared) || !spend(declared, start)) return false;
    value = static_cast<std::size_t>(declared);
    return true;
  }

  bool spend(std::uint64_t count, std::size_t start) {
    if (count > limits.max_elements - elements) return fail("limit-exceeded", start, "the message is above max_elements");
    elements += static_cast<std::size_t>(count);
    return true;
  }

  /// Limits reading to a bytes element.
  bool enter_payload(Frame& outer) {
    std::string_view bytes;
    if (!element(kBytes, bytes)) return false;
    outer = frame;
    frame.end = std::exchange(at, value_start);
    return frame.is_inner = true;
  }

  /// Starts a vector, and saves the frame for leave.
  bool enter(Frame& outer) {
    vector_start = at;
    if (next.kind != Spread::kNone) return enter_spread(outer);
    if (depth > 0 && !enter_payload(outer)) return false;
    frame.spread = {};
    return descend() && count(frame.left);
  }

  bool descend() {
    return ++depth <= limits.max_depth || fail("limit-exceeded", vector_start, "the vector nests deeper than max_depth");
  }

  /// Gives a vector with no header its share of the elements that are left.
  [[gnu::noinline]] bool enter_spread(Frame& outer) {
    const Spread spread = std::exchange(next, {});
    std::size_t share = frame.left;
    if (spread.kind == Spread::kCounted) {
      std::uint64_t items = 0;
      if (!integer(items)) return false;
      if (items > frame.left / spread.width) {
        return fail("missing-field", value_start, "the count needs more elements than the vector has");
      }
      share = static_cast<std::size_t>(items) * spread.width;
    }
    outer = frame;
    outer.left -= share;
    frame.left = share;
    frame.spread = spread;
    return descend();
  }

  /// Starts a vector whose code comes next. The record that follows is no level deeper.
  bool enter_coded(Frame& outer) {
    if (!enter(outer)) return false;
    depth--;
    next.kind = frame.spread.kind == Spread::kInline ? Spread::kInline : Spread::kCase;
    return true;
  }

  bool leave_coded(const Frame& outer) { return depth++, leave(outer); }

  bool wrong_count(std::size_t expected) {
    return fail(frame.left < expected ? "missing-field" : "invalid-value", vector_start, "the vector has a wrong count");
  }

  /// Steps over what a newer schema added. The elements after an inline are not its own.
  bool keep_rest(std::string& kept) {
    if (frame.left == 0 || frame.spread.kind == Spread::kInline) return true;
    const std::size_t start = at, count = frame.left;
    while (frame.left > 0) {
      if (!skip()) return false;
    }
    return keep(kept, start, count);
  }

  /// Holds the elements that were just read from start.
  bool keep(std::string& kept, std::size_t start, std::size_t count) {
    if (!limits.keep_unknown) return true;
    const KeptHeader header{frame.in_case, count};
    kept.assign(reinterpret_cast<const char*>(&header), sizeof header).append(reinterpret_cast<const char*>(data + start), at - start);
    return take(1, 32);
  }

  bool leave(const Frame& outer) {
    if (frame.spread.kind != Spread::kNone) return leave_spread(outer);
    if (at != frame.end && !(is_prefix && depth == 1)) return fail("trailing-bytes", at, "data follows the vector");
    depth--;
    frame = outer;
    return true;
  }

  /// Gives back the elements that were not read.
  [[gnu::noinline]] bool leave_spread(Frame outer) {
    outer.left += frame.left;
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
  /// How the next vector lies in this one.
  Spread next;
  Limits limits;
  std::size_t at = 0;
  std::size_t depth = 0;
  std::size_t elements = 0;
  /// In units of 16 bytes.
  std::uint64_t memory = 0;
  /// Whether more may follow the message, and whether max_bytes hides some of that.
  bool is_prefix = false;
  bool is_capped = false;
  /// Where the latest value and the latest vector start.
  std::size_t value_start = 0;
  std::size_t vector_start = 0;
};

/// With used, more may follow the message.
template <class Codec, class T>
std::optional<Error> decode_message(const std::uint8_t* data, std::size_t size, T& out, const Limits& limits,
                                    std::size_t* used = nullptr) {
  Decoder decoder(data, (std::min)(size, limits.max_bytes), limits);
  decoder.is_prefix = used != nullptr;
  decoder.is_capped = size > limits.max_bytes;
  T fresh{};
  if (decoder.is_capped && !used ? !decoder.truncated() : !Codec::read(decoder, fresh)) return decoder.take_error();
  out = std::move(fresh);
  if (used) *used = decoder.at;
  return std::nullopt;
}

}  // namespace variantvector
