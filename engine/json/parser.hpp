#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/json/value.hpp"

namespace weir::json {

/// Parses the JSON texts (RFC 8259) that follow each other in valid UTF-8. Unlike nlohmann/json, it keeps each value's
/// place and each number's spelling. It refuses a key that an object has twice, and half a surrogate pair.
class Parser {
public:
  Parser(std::string_view text, std::size_t maxDepth, std::uint64_t firstLine = 1)
      : rest_(text), maxDepth_(maxDepth), line_(firstLine) {}

  /// Whether only white space is left.
  bool atEnd();

  /// Throws Fault.
  Document next();

private:
  void parseValue(std::size_t depth);
  void parseContainer(Kind kind, std::size_t depth);
  void parseKey();
  void parseString();
  void parseEscape(std::string& out);
  int parseCodeUnit();
  void parseNumber();
  void parseWord();
  void requireDistinctKeys(const Value& object);

  Value& add(Kind kind) { return document_.values_.emplace_back(kind, rest_.data(), line_); }
  void skipSpace();
  bool skip(char c);
  void skipDigits();
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void expected(const std::string& what) const;

  std::string_view rest_;
  std::size_t maxDepth_;
  std::uint64_t line_;
  Document document_;
  std::vector<const Value*> keys_;
};

}  // namespace weir::json
