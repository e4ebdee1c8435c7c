// The rules of writing a vector.

#pragma once

#include "decoder.hpp"

namespace variantvector {

/// Writes at most 9 bytes, and returns their end.
inline std::uint8_t* put_varint(std::uint8_t* to, std::uint64_t value) {
  if (value < 0x80) return *to = static_cast<std::uint8_t>(value), to + 1;
  int more = value >> 56 ? 8 : 1;
  while (more < 8 && value >> (7 * more + 7) != 0) more++;
  *to++ = static_cast<std::uint8_t>((0xff00u >> more) | (more < 8 ? value >> (8 * more) : 0));
  while (more-- > 0) *to++ = static_cast<std::uint8_t>(value >> (8 * more));
  return to;
}

/// Elements of a newer schema that are to be written back.
struct Kept {
  std::size_t count = 0;
  std::string_view elements;
};

/// Drafts on the stack until that is full, so that the result grows only once.
class Encoder : public Faults {
 public:
  explicit Encoder(const Limits& limits = {}) : max_depth_(limits.max_depth), writes_kept_(limits.keep_unknown) {}
  Encoder(const Encoder&) = delete;

  std::uint8_t* begin() const { return begin_; }
  std::uint8_t* end() const { return at_; }
  std::size_t levels_left() const { return max_depth_ - depth_; }
  bool refuse(const char* kind, const char* detail) { return fail(kind, 0, detail); }

  /// Writes an index, then a value or a length.
  bool header(Index kind, std::uint64_t value) {
    std::uint8_t* to = room(kHeader);
    *to = kind;
    at_ = put_varint(to + 1, value);
    return true;
  }

  bool element(Index kind, const void* bytes, std::size_t size) {
    std::uint8_t* to = room(kHeader + size);
    *to = kind;
    to = put_varint(to + 1, size);
    if (size > 0) std::memcpy(to, bytes, size);
    at_ = to + size;
    return true;
  }

  /// Writes the mark that has this index.
  bool absent(Index kind) {
    if (!ends_in_marks()) marks_ = {written(), 0, depth_};
    header(kind, 0);
    marks_.end = written();
    return true;
  }

  /// Starts a vector, and notes where, for leave.
  bool enter(std::size_t count, std::size_t& start) {
    if (next.kind == Spread::kNone) {
      if (depth_ > 0) header(kBytes, 0);
      start = written();
      at_ = put_varint(room(kHeader), count);
    } else {
      start = spread_out(count);
    }
    return ++depth_ <= max_depth_ || refuse("limit-exceeded", "the value nests deeper than max_depth");
  }

  /// Fills in the length of a nested vector.
  bool leave(std::size_t start) {
    if (--depth_ > 0 && start < kSpreadOut) replace_zero(start - 1, written() - start);
    return true;
  }

  /// Ends a vector that was entered with the count 0, since its count was not known.
  bool leave_counting(std::size_t start) {
    if (start < kSpreadOut) {
      Decoder elements(begin_ + start + 1, written() - start - 1, {});
      elements.frame.left = SIZE_MAX;
      while (elements.at < elements.frame.end && elements.skip()) {}
      replace_zero(start, SIZE_MAX - elements.frame.left);
    }
    return leave(start);
  }

  /// Starts a vector whose code comes next. The record that follows is no level deeper.
  bool enter_coded(std::size_t& start) {
    if (!enter(0, start)) return false;
    depth_--;
    marks_ = {};
    next.kind = start == kInlined ? Spread::kInline : Spread::kCase;
    return true;
  }

  /// Drops the absent fields at the end, unless others may follow them.
  bool leave_coded(std::size_t start) {
    depth_++;
    if (start != kInlined && ends_in_marks()) at_ = begin_ + marks_.start;
    return leave_counting(start);
  }

  Kept kept_in(std::string_view kept) const {
    KeptHeader header;
    if (kept.size() < sizeof header || !writes_kept_ || next.kind == Spread::kInline) return {};
    std::memcpy(&header, kept.data(), sizeof header);
    // Cases that share a record may each have been extended in their own way.
    return header.in_case == 0 || header.in_case == in_case ? Kept{header.count, kept.substr(sizeof header)} : Kept{};
  }

  bool write_kept(const Kept& kept) {
    if (kept.count == 0) return true;
    std::uint8_t* to = room(kept.elements.size());
    at_ = std::copy(kept.elements.begin(), kept.elements.end(), to);
    return may_write_opaque();
  }

  bool may_write_opaque() {
    return !is_in_graph || refuse("invalid-value", "a graph's node holds elements of a newer schema, which may be positions");
  }

  template <class Codec, class T>
  bool field(Step step, const T& value) {
    return Codec::write(*this, value) || within(step);
  }

  /// One more than the position of the innermost union's case, or 0.
  std::size_t in_case = 0;
  bool is_in_graph = false;
  /// How the next vector lies in this one.
  Spread next;

 private:
  static constexpr std::size_t kHeader = 10;
  /// What enter notes in place of a start, for a vector that has no header.
  static constexpr std::size_t kSpreadOut = SIZE_MAX - 1, kInlined = SIZE_MAX;

  /// The latest run of absent values in one vector.
  struct Marks {
    std::size_t start, end, depth;
  };

  [[gnu::noinline]] std::size_t spread_out(std::size_t count) {
    const Spread spread = std::exchange(next, {});
    if (spread.kind == Spread::kCounted) header(kUint, spread.is_flat ? count : count / spread.width);
    return spread.kind == Spread::kInline ? kInlined : kSpreadOut;
  }

  bool ends_in_marks() const { return marks_.end == written() && marks_.depth == depth_; }

  /// Puts a number in the place that a zero has held, and moves what follows if that needs more room.
  void replace_zero(std::size_t at, std::size_t number) {
    std::uint8_t varint[kHeader];
    if (const auto shift = static_cast<std::size_t>(put_varint(varint, number) - varint) - 1) {
      const std::size_t size = written() - at - 1;
      at_ = room(shift) + shift;
      std::memmove(begin_ + at + 1 + shift, begin_ + at + 1, size);
    }
    put_varint(begin_ + at, number);
  }

  std::size_t written() const { return static_cast<std::size_t>(at_ - begin_); }
  std::uint8_t* room(std::size_t size) { return size <= static_cast<std::size_t>(limit_ - at_) ? at_ : grow(size); }

  [[gnu::noinline]] std::uint8_t* grow(std::size_t size) {
    const std::size_t used = written(), capacity = used < 1 << 20 ? 4 * used + size : 2 * used + size;
    std::unique_ptr<std::uint8_t[]> larger(new std::uint8_t[capacity]);
    std::memcpy(larger.get(), begin_, used);
    heap_ = std::move(larger);
    begin_ = heap_.get();
    limit_ = begin_ + capacity;
    return at_ = begin_ + used;
  }

  std::uint8_t stack_[2048];
  std::unique_ptr<std::uint8_t[]> heap_;
  std::uint8_t *begin_ = stack_, *at_ = stack_, *limit_ = stack_ + sizeof stack_;
  std::size_t max_depth_, depth_ = 0;
  bool writes_kept_;
  Marks marks_{};
};

template <class Codec, class T>
std::optional<Error> encode_message(const T& value, std::vector<std::uint8_t>& out, const Limits& limits) {
  Encoder encoder(limits);
  if (!Codec::write(encoder, value)) return encoder.take_error();
  out.insert(out.end(), encoder.begin(), encoder.end());
  return std::nullopt;
}

}  // namespace variantvector
