#pragma once

#include <string>

#include "engine/rdf/json/read_json.hpp"
#include "tests/engine/rdf/reading.hpp"

namespace weir::testing {

/// Tests write JSON with single quotes, and read them in the result too.
inline std::string swapQuotes(std::string text) {
  for (char& c : text) c = c == '\'' ? '"' : c == '"' ? '\'' : c;
  return text;
}

/// The statements and then each warning after a `!`, or else the error.
inline std::string fromJson(const std::string& text, const ReadOptions& options = {},
                            std::optional<JsonSyntax> syntax = {}) {
  return swapQuotes(outcome([&] {
    BlockBuilder output;
    readJson(swapQuotes(text), syntax, options, output);
    const Statements statements = output.take();
    std::string shown = show(statements.list);
    for (const std::string& warning : statements.warnings) shown += '!' + warning;
    return shown;
  }));
}

/// The node <s> with the members, in a context with the entries and the vocabulary `v:`.
inline std::string fromNode(const std::string& entries, const std::string& members) {
  return fromJson("{'@context': {'@vocab': 'v:'" + (entries.empty() ? "" : ", " + entries) + "}, '@id': 's', " +
                  members + "}");
}

/// The error code in what fromJson gives.
inline std::string codeOf(const std::string& error) {
  const std::size_t start = error.find(' ') + 1;
  return error.substr(start, error.find(": ") - start);
}

}  // namespace weir::testing
