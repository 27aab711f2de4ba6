#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/rdf/read.hpp"
#include "grammar/input_error.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/pieces.hpp"

namespace weir::testing {

/// The keys with spaces between them, the common namespaces shortened, and `|` after each statement.
inline std::string show(std::span<const Statement> statements) {
  std::string text;
  for (const Statement& statement : statements) {
    for (const TermView term : {statement.subject, statement.predicate, statement.object, statement.graph}) {
      if (term) text.append(text.empty() || text.back() == '|' ? "" : " ").append(term.key());
    }
    text += '|';
  }
  for (const std::string_view space :
       {"http://www.w3.org/2001/XMLSchema", "http://www.w3.org/1999/02/22-rdf-syntax-ns"}) {
    for (auto at = text.find(space); at != std::string::npos; at = text.find(space, at)) text.erase(at, space.size());
  }
  return text;
}

/// What the action returns, or else "line:column cause".
template <typename Action>
std::string outcome(Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    return std::to_string(error.position().line) + ':' + std::to_string(error.position().column) + ' ' + error.what();
  }
}

inline std::string readWhole(const std::string& bytes, const ReadOptions& options = {}) {
  return outcome([&] { return show(readRdf(bytes, options).list); });
}

inline std::string readInPieces(const std::string& bytes, std::size_t pieceSize, const ReadOptions& options = {}) {
  return outcome([&] {
    std::string text;
    readRdfBlocks(inPieces(bytes, pieceSize), options, [&](Statements&& block) { text += show(block.list); });
    return text;
  });
}

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

struct Case {
  std::optional<RdfSyntax> syntax;
  std::string text;
  std::string expected;  ///< The statements, or how the error starts.
};

/// Reads each text whole and in pieces.
inline void check(const std::vector<Case>& cases) {
  for (const auto& [syntax, text, expected] : cases) {
    INFO(text.substr(0, 200));
    const std::string whole = readWhole(text, {syntax});
    CHECK((expected.empty() || expected.ends_with('|') ? whole : whole.substr(0, expected.size())) == expected);
    CHECK(readInPieces(text, 1, {syntax}) == whole);
    CHECK(readInPieces(text, text.size(), {syntax}) == whole);
  }
}

inline std::string encoded(std::u32string_view text, int unitSize, bool bigEndian) {
  std::string bytes;
  const auto put = [&](char32_t unit) {
    for (int i = 0; i < unitSize; ++i) bytes += static_cast<char>(unit >> (8 * (bigEndian ? unitSize - 1 - i : i)));
  };
  for (const char32_t c : text) {
    if (unitSize == 2 && c > 0xFFFF) put(0xD800 + ((c - 0x10000) >> 10U));
    put(unitSize == 2 && c > 0xFFFF ? 0xDC00 + (c & 0x3FFU) : c);
  }
  return bytes;
}

}  // namespace weir::testing
