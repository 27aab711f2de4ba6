#pragma once

#include <algorithm>
#include <string>

#include "engine/mapping/mapping.hpp"
#include "engine/stream/message.hpp"
#include "tests/engine/rdf/reading.hpp"

namespace weir::testing {

/// Takes single quotes for double ones.
inline std::string doubleQuoted(std::string text) {
  std::ranges::replace(text, '\'', '"');
  return text;
}

/// `more` holds further members of the mapping.
inline mapping::Settings byTemplate(const std::string& query, const std::string& more = "") {
  mapping::Settings settings =
      mapping::readSettings(doubleQuoted("{'template': '-'" + (more.empty() ? "" : ", " + more) + "}"));
  settings.templateText = "PREFIX : <u:> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> " + query;
  return settings;
}

/// Each element as its time, its triples without their graph, and a line break. Then the warnings.
inline std::string elementsOf(Statements statements) {
  const Message message = makeMessage(std::move(statements));
  std::string text;
  for (const Element& element : message.elements) {
    const auto time = ownTime(element, {}, std::nullopt);
    std::vector<Statement> triples(element.triples.begin(), element.triples.end());
    for (Statement& triple : triples) triple.graph = {};
    text += (time ? formatInstant(*time) + ' ' : "") + show(triples) + '\n';
  }
  for (const std::string& warning : message.statements.warnings) text += warning + '\n';
  return text;
}

/// The elements, or else "line:column cause".
inline std::string mapped(const mapping::Settings& settings, const std::string& text, const MappedInput& input = {}) {
  return outcome([&] { return elementsOf(Mapping(settings, {}).read(text, {}, input)); });
}

}  // namespace weir::testing
