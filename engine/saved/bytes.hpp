#pragma once

// Values as bytes. A number is LEB128, a signed one after zigzag; a string or list has its length in front.

#include <chrono>
#include <concepts>
#include <optional>
#include <string_view>

#include "engine/saved/records.hpp"

namespace weir::saved {

/// Specialised for each saved struct, with a function `of(io, value)` that gives `io` the fields in their order.
template <class Value>
struct Layout;

class ByteWriter {
public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  void raw(std::string_view text) { bytes_.append(text); }
  void reserve(std::size_t bytes) { bytes_.reserve(bytes); }
  std::string take() { return std::move(bytes_); }

private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::unsigned_integral<Value> || std::is_enum_v<Value>) {
      auto rest = static_cast<std::uint64_t>(value);
      for (; rest > 0x7F; rest >>= 7) bytes_.push_back(static_cast<char>(rest | 0x80));
      bytes_.push_back(static_cast<char>(rest));
    } else if constexpr (std::signed_integral<Value>) {
      put(static_cast<std::uint64_t>(value) << 1 ^ (value < 0 ? ~std::uint64_t{0} : 0));
    } else {
      Layout<Value>::of(*this, value);
    }
  }

  void put(const std::string& text) {
    put(text.size());
    raw(text);
  }

  void put(const std::chrono::nanoseconds& duration) { put(duration.count()); }
  void put(const std::chrono::sys_time<std::chrono::nanoseconds>& instant) { put(instant.time_since_epoch()); }

  template <class Value>
  void put(const std::optional<Value>& value) {
    put(value.has_value());
    if (value) put(*value);
  }

  template <class Value>
  void put(const std::vector<Value>& values) {
    put(values.size());
    for (const Value& value : values) put(value);
  }

  std::string bytes_;
};

inline void requireIntact(bool condition, const char* otherwise) {
  if (!condition) throw DamagedError(otherwise);
}

/// Throws DamagedError.
class ByteReader {
public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      requireIntact(shift < 64, "a record has a number that is too long");
      const auto byte = static_cast<std::uint8_t>(raw(1).front());
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte <= 0x7F) return value;
    }
  }

  /// How many items follow, of at least a byte each.
  std::size_t count() {
    const std::uint64_t items = number();
    requireIntact(items <= rest_.size(), "a record is cut short");
    return items;
  }

  std::string_view raw(std::uint64_t size) {
    requireIntact(size <= rest_.size(), "a record is cut short");
    const std::string_view text = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return text;
  }

  std::string_view rest() { return raw(rest_.size()); }
  [[nodiscard]] bool atEnd() const { return rest_.empty(); }

private:
  template <class Value>
  void get(Value& value) {
    if constexpr (std::unsigned_integral<Value> || std::is_enum_v<Value>) {
      value = static_cast<Value>(number());
    } else if constexpr (std::signed_integral<Value>) {
      const std::uint64_t zigzag = number();
      value = static_cast<Value>(zigzag >> 1 ^ (0 - (zigzag & 1)));
    } else {
      Layout<Value>::of(*this, value);
    }
  }

  void get(std::string& text) { text = raw(number()); }
  void get(std::chrono::nanoseconds& duration) { duration = std::chrono::nanoseconds(next<std::int64_t>()); }

  void get(std::chrono::sys_time<std::chrono::nanoseconds>& instant) {
    instant = std::chrono::sys_time<std::chrono::nanoseconds>(next<std::chrono::nanoseconds>());
  }

  template <class Value>
  void get(std::optional<Value>& value) {
    value = next<bool>() ? std::optional(next<Value>()) : std::nullopt;
  }

  template <class Value>
  void get(std::vector<Value>& values) {
    values.resize(count());
    for (Value& value : values) get(value);
  }

  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

  std::string_view rest_;
};

template <class Value>
std::string encode(const Value& value) {
  ByteWriter out;
  out(value);
  return out.take();
}

template <class Value>
Value decode(std::string_view bytes) {
  ByteReader in(bytes);
  Value value{};
  in(value);
  requireIntact(in.atEnd(), "a record is too long");
  return value;
}

}  // namespace weir::saved
