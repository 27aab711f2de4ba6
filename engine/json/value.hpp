#pragma once

#include <cstddef>
#include <cstdint>
#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

namespace weir::json {

enum class Kind : std::uint8_t { Null, Boolean, Number, String, Array, Object };

class Value;

struct Member {
  const Value& key;
  const Value& value;
};

/// Values that follow each other in a document, seen singly or, as members, in pairs.
template <typename Element>
class Siblings {
public:
  struct Iterator {
    Element operator*() const;
    Iterator& operator++();
    bool operator==(const Iterator&) const = default;

    const Value* at;
  };

  Siblings(const Value* first, const Value* last) : first_(first), last_(last) {}

  [[nodiscard]] Iterator begin() const { return {first_}; }
  [[nodiscard]] Iterator end() const { return {last_}; }

private:
  const Value* first_;
  const Value* last_;
};

/// A value in a Document, where all that it contains lies right behind it. So it is only ever used by reference.
class Value {
public:
  Value(Kind kind, const char* start, std::uint64_t line) : start_(start), line_(line), kind_(kind) {}
  Value(Value&&) = default;

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool isNull() const { return kind_ == Kind::Null; }
  [[nodiscard]] bool isBoolean() const { return kind_ == Kind::Boolean; }
  [[nodiscard]] bool isNumber() const { return kind_ == Kind::Number; }
  [[nodiscard]] bool isString() const { return kind_ == Kind::String; }
  [[nodiscard]] bool isArray() const { return kind_ == Kind::Array; }
  [[nodiscard]] bool isObject() const { return kind_ == Kind::Object; }
  [[nodiscard]] bool isTrue() const { return isBoolean() && text_ == "true"; }
  [[nodiscard]] bool is(std::string_view string) const { return isString() && text_ == string; }

  /// A string's content, without escapes. Anything else as it is written.
  [[nodiscard]] std::string_view text() const { return text_; }

  /// Where it starts in the parsed text.
  [[nodiscard]] const char* start() const { return start_; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

  /// An array's items. Any other value is its own only item.
  [[nodiscard]] Siblings<const Value&> items() const { return {isArray() ? this + 1 : this, next()}; }

  /// An object's members in the order written. Any other value has none.
  [[nodiscard]] Siblings<Member> members() const { return {isObject() ? this + 1 : next(), next()}; }

  /// The member's value, or null. Takes linear time.
  [[nodiscard]] const Value* find(std::string_view key) const;

  /// What follows this value and all that it contains.
  [[nodiscard]] const Value* next() const { return this + 1 + descendants_; }

private:
  friend class Parser;

  std::string_view text_;
  const char* start_;
  std::uint64_t line_;
  std::uint32_t descendants_ = 0;
  Kind kind_;
};

template <>
inline const Value& Siblings<const Value&>::Iterator::operator*() const {
  return *at;
}

template <>
inline Member Siblings<Member>::Iterator::operator*() const {
  return {at[0], at[1]};
}

template <>
inline Siblings<const Value&>::Iterator& Siblings<const Value&>::Iterator::operator++() {
  at = at->next();
  return *this;
}

template <>
inline Siblings<Member>::Iterator& Siblings<Member>::Iterator::operator++() {
  at = at[1].next();
  return *this;
}

/// One parsed JSON text, which must outlive it.
class Document {
public:
  [[nodiscard]] const Value& root() const { return values_.front(); }

private:
  friend class Parser;

  std::vector<Value> values_;
  std::forward_list<std::string> unescaped_;
};

/// The value for a message: a scalar as written and cut short, or else "an array" or "an object".
std::string describe(const Value& value);

}  // namespace weir::json
