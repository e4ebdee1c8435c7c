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

  /// Starts a vector, and notes where, for leave.
  bool enter(std::size_t count, std::size_t& start) {
    if (depth_ > 0) header(kBytes, 0);
    start = written();
    at_ = put_varint(room(kHeader), count);
    return ++depth_ <= max_depth_ || refuse("limit-exceeded", "the value nests deeper than max_depth");
  }

  /// Fills in the length of a nested vector, and moves it if that needs more room.
  bool leave(std::size_t start) {
    if (--depth_ == 0) return true;
    const std::size_t length = written() - start;
    std::uint8_t varint[kHeader];
    if (const auto shift = static_cast<std::size_t>(put_varint(varint, length) - varint) - 1) {
      at_ = room(shift) + shift;
      std::memmove(begin_ + start + shift, begin_ + start, length);
    }
    put_varint(begin_ + start - 1, length);
    return true;
  }

  Kept kept_in(std::string_view kept) const {
    KeptHeader header;
    if (kept.size() < sizeof header || !writes_kept_) return {};
    std::memcpy(&header, kept.data(), sizeof header);
    // Cases that share a record may each have been extended in their own way.
    return header.in_case == 0 || header.in_case == in_case ? Kept{header.count, kept.substr(sizeof header)} : Kept{};
  }

  bool write_kept(const Kept& kept) {
    if (kept.count == 0) return true;
    std::uint8_t* to = room(kept.elements.size());
    at_ = std::copy(kept.elements.begin(), kept.elements.end(), to);
    return !is_in_graph || refuse("invalid-value", "a graph's node holds elements of a newer schema, which may be positions");
  }

  template <class Codec, class T>
  bool field(Step step, const T& value) {
    return Codec::write(*this, value) || within(step);
  }

  /// One more than the position of the innermost union's case, or 0.
  std::size_t in_case = 0;
  bool is_in_graph = false;

 private:
  static constexpr std::size_t kHeader = 10;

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
};

template <class Codec, class T>
std::optional<Error> encode_message(const T& value, std::vector<std::uint8_t>& out, const Limits& limits) {
  Encoder encoder(limits);
  if (!Codec::write(encoder, value)) return encoder.take_error();
  out.insert(out.end(), encoder.begin(), encoder.end());
  return std::nullopt;
}

}  // namespace variantvector
