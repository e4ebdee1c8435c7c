// The text of a json field, which must be what JavaScript reads unaltered.

#pragma once

#include "scalars.hpp"

namespace variantvector::codec {

/// Checks JSON text without building it.
class JsonText {
 public:
  explicit JsonText(std::string_view text, bool needs_magnitude = false) : text_(text), needs_magnitude_(needs_magnitude) {
    measure();
    is_sound = parse();
  }

  /// The same for two sound texts that are one key in JavaScript: an array or an object by its text, and the rest by value.
  static std::string identity_of(std::string_view text) {
    const std::size_t start = text.find_first_not_of(kSpaces);
    if (start == std::string_view::npos) return "null";
    const std::string_view bare = text.substr(start, text.find_last_not_of(kSpaces) + 1 - start);
    if (bare[0] == '"') return units_of(bare);
    if (bare[0] != '-' && kDigits.find(bare[0]) == std::string_view::npos) return std::string(bare[0] == '[' || bare[0] == '{' ? text : bare);
    // Adding makes 0 of -0.
    const double value = (bare[0] == '-' ? -1 : 1) * JsonText(bare, true).magnitude_ + 0.0;
    return '#' + std::string(reinterpret_cast<const char*>(&value), sizeof value);
  }

  /// The items and members, and how deep they nest. What is not JSON has some measure too.
  std::size_t values = 0, depth = 0;
  bool is_sound = false;
  /// Whether JavaScript would change the digits of an integer.
  bool is_rounded = false;

 private:
  /// The UTF-16 units of a quoted string, with its escapes undone.
  static std::string units_of(std::string_view quoted) {
    std::string units = "\"";
    const auto add = [&](unsigned long unit) { units += {static_cast<char>(unit >> 8), static_cast<char>(unit)}; };
    for (std::size_t at = 1; at + 1 < quoted.size();) {
      unsigned long code = static_cast<unsigned char>(quoted[at++]);
      if (code == '\\' && quoted[at] == 'u') {
        code = std::strtoul(std::string(quoted.substr(at + 1, 4)).c_str(), nullptr, 16);
        at += 5;
      } else if (code == '\\') {
        code = static_cast<unsigned char>("\"\\/\b\f\n\r\t"[kEscapes.find(quoted[at++])]);
      } else if (code >= 0x80) {
        const std::size_t size = varint_size(static_cast<std::uint8_t>(code)) - 1;
        code &= 0xffu >> (size + 1);
        for (const std::size_t end = at + size - 1; at < end; at++) code = code << 6 | (static_cast<unsigned char>(quoted[at]) & 0x3fu);
      }
      if (code > 0xffff) add(0xd7c0 + (code >> 10));
      add(code > 0xffff ? 0xdc00 | (code & 0x3ff) : code);
    }
    return units;
  }

  void measure() {
    std::ptrdiff_t level = 0;
    bool is_first = false;
    for (std::size_t at = 0; at < text_.size(); at++) {
      const char next = text_[at];
      if (static_cast<unsigned char>(next) <= ' ') continue;
      if (next == ']' || next == '}') level--;
      else if (is_first || next == ',') values++;
      is_first = next == '[' || next == '{';
      if (is_first && ++level > 0) depth = (std::max)(depth, static_cast<std::size_t>(level));
      if (next != '"') continue;
      for (at++; at < text_.size() && text_[at] != '"'; at++) at += text_[at] == '\\';
    }
  }

  /// A loop, since the text may nest deeper than the stack allows.
  bool parse() {
    std::string closers;
    do {
      if (!closers.empty() && closers.back() == '}' && !(token('"') && rest_of_string() && token(':'))) return false;
      if (token('[') || token('{')) {
        closers += text_[at_ - 1] == '[' ? ']' : '}';
        if (!token(closers.back())) continue;
        closers.pop_back();
      } else if (!(token('"') ? rest_of_string() : word("true") || word("false") || word("null") || number())) {
        return false;
      }
      while (!closers.empty() && token(closers.back())) closers.pop_back();
      if (!closers.empty() && !token(',')) return false;
    } while (!closers.empty());
    skip(kSpaces);
    return at_ == text_.size();
  }

  bool rest_of_string() {
    while (at_ < text_.size() && static_cast<unsigned char>(text_[at_]) >= ' ') {
      const char next = text_[at_++];
      if (next == '"') return true;
      if (next != '\\' || one_of(kEscapes)) continue;
      if (!one_of("u")) return false;
      for (int i = 0; i < 4; i++) {
        if (!one_of("0123456789abcdefABCDEF")) return false;
      }
    }
    return false;
  }

  bool number() {
    one_of("-");
    const std::string_view whole = skip(kDigits);
    const bool has_point = one_of(".");
    const std::string_view fraction = has_point ? skip(kDigits) : "";
    if (whole.empty() || (whole.size() > 1 && whole[0] == '0') || (has_point && fraction.empty())) return false;
    long long exponent = 0;
    const bool has_exponent = one_of("eE");
    if (has_exponent) {
      const bool is_negative = one_of("+-") && text_[at_ - 1] == '-';
      const std::string_view digits = skip(kDigits);
      if (digits.empty()) return false;
      for (const char digit : digits) exponent = (std::min)(exponent * 10 + (digit - '0'), 1LL << 48);
      if (is_negative) exponent = -exponent;
    }
    const bool is_short = whole.size() <= 15;
    if (!has_exponent && is_short && !needs_magnitude_) return true;
    const double value = magnitude_ = value_of(std::string(whole) += fraction, exponent - static_cast<long long>(fraction.size()));
    is_rounded = is_rounded || (!is_short && !has_point && !has_exponent && std::isfinite(value) && printed(value) != whole);
    return std::isfinite(value);
  }

  /// The text has no point, whose spelling depends on the locale.
  static double value_of(const std::string& digits, long long exponent) {
    return std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
  }

  /// A large integer, with the fewest digits that read as it and then zeros.
  static std::string printed(double value) {
    for (int precision = 14;; precision++) {
      char text[40];
      std::snprintf(text, sizeof text, "%.*e", precision, value);
      const char* exponent = std::strchr(text, 'e');
      std::string digits = text[0] + std::string(exponent - precision, exponent);
      const int zeros = std::atoi(exponent + 1) - precision;
      if (precision < 16 && value_of(digits, zeros) != value) continue;
      digits.resize(static_cast<std::size_t>(precision + 1 + zeros), '0');
      return digits;
    }
  }

  bool one_of(std::string_view choices) {
    return at_ < text_.size() && choices.find(text_[at_]) != std::string_view::npos && ++at_;
  }
  std::string_view skip(std::string_view choices) {
    const std::size_t start = at_;
    while (one_of(choices)) {}
    return text_.substr(start, at_ - start);
  }
  bool token(char wanted) { return skip(kSpaces), one_of({&wanted, 1}); }
  bool word(std::string_view wanted) { return text_.substr(at_, wanted.size()) == wanted && (at_ += wanted.size()); }

  static constexpr std::string_view kSpaces = " \t\n\r", kDigits = "0123456789", kEscapes = "\"\\/bfnrt";
  std::string_view text_;
  /// Whether even a short number is converted, and the latest one that was, without its sign.
  bool needs_magnitude_;
  double magnitude_ = 0;
  std::size_t at_ = 0;
};

struct Json {
  static bool judge(Faults& faults, const JsonText& json, std::size_t start, std::size_t levels_left) {
    if (json.depth > levels_left) return faults.fail("limit-exceeded", start, "the JSON nests deeper than max_depth");
    if (!json.is_sound) return faults.fail("invalid-value", start, "the string is not JSON, or has a number beyond a float");
    return !json.is_rounded || faults.fail("overflow", start, "JavaScript would change the digits of an integer; make the field a string");
  }
  static bool read(Decoder& d, std::string& v) {
    const std::size_t start = d.at;
    if (!String::read(d, v)) return false;
    const JsonText json(v);
    return d.spend(json.values, start) && judge(d, json, start, d.limits.max_depth - d.depth);
  }
  /// Empty text, as in a fresh struct, is null.
  static bool write(Encoder& e, const std::string& v) {
    return v.empty() ? e.element(kString, "null", 4) : judge(e, JsonText(v), 0, e.levels_left()) && String::write(e, v);
  }
};

}  // namespace variantvector::codec
