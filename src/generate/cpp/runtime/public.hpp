// The names that users see.

#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iosfwd>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace variantvector {

/// The Content-Type of a message.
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

/// Prints the kind, the place and the cause.
template <class Char, class Traits>
std::basic_ostream<Char, Traits>& operator<<(std::basic_ostream<Char, Traits>& out, const Error& error) {
  std::string text = error.kind + " in message";
  for (const auto& step : error.path) {
    std::string shown = step.index() == 0 ? '"' + std::get<0>(step).substr(0, 100) + '"' : std::to_string(std::get<1>(step));
    // A dict's key comes from the sender.
    for (char& each : shown) each = each >= ' ' && each <= '~' ? each : '?';
    text += '[' + shown + ']';
  }
  return out << (text + " at offset " + std::to_string(error.offset) + ": " + error.detail).c_str();
}

/// Bounds on what one message may cost. Encoding heeds only max_depth and keep_unknown.
struct Limits {
  std::size_t max_bytes = std::size_t{8} << 20;
  /// Counts elements, bits and JSON values over the whole message. Each may also take 128 bytes of memory.
  std::size_t max_elements = std::size_t{1} << 18;
  /// The most vectors inside one another, the message included. Each takes stack.
  std::size_t max_depth = 64;
  /// Whether a struct keeps what a newer schema added, and writes it back. Turn it off for a stranger's bytes.
  bool keep_unknown = true;
};

template <class Unit>
using TimeIn = std::chrono::time_point<std::chrono::system_clock, Unit>;
using Time = TimeIn<std::chrono::milliseconds>;
using Uuid = std::array<std::uint8_t, 16>;

/// Any one element.
using Element = std::variant<std::uint64_t, std::string, std::vector<std::uint8_t>>;

/// A case whose code the schema does not know.
template <class Code>
struct UnknownCase {
  Code code{};
  std::vector<Element> elements;

  bool operator==(const UnknownCase& other) const { return code == other.code && elements == other.elements; }
  bool operator!=(const UnknownCase& other) const { return !(*this == other); }
};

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

template <class T>
std::true_type is_box(const Box<T>*);

/// Compares what two boxes hold. It is less specialized than any that a user may have.
template <class B, class = decltype(is_box(static_cast<const B*>(nullptr)))>
bool operator==(const B& a, const B& b) { return a && b ? *a == *b : !a && !b; }
template <class B, class = decltype(is_box(static_cast<const B*>(nullptr)))>
bool operator!=(const B& a, const B& b) { return !(a == b); }

}  // namespace variantvector
