#include "engine/mapping/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/rdf/characters.hpp"
#include "grammar/suggest.hpp"

namespace weir::mapping {
namespace {

constexpr std::size_t maxDepth = 128;

[[noreturn]] void refuse(json::Member member, std::string_view expected) {
  throw json::Fault(member.value.start(),
                    fmt::format("'{}' must be {}, not {}", member.key.text(), expected, describe(member.value)));
}

std::string textOf(json::Member member) {
  if (!member.value.isString() || trimmed(member.value.text()).empty()) refuse(member, "a string that is not empty");
  return std::string(member.value.text());
}

template <typename Meaning>
Meaning choiceOf(json::Member member, std::initializer_list<std::pair<std::string_view, Meaning>> choices) {
  std::vector<std::string> names;
  for (const auto& [name, meaning] : choices) {
    if (member.value.is(name)) return meaning;
    names.push_back(name == "\t" ? R"("\t")" : fmt::format("\"{}\"", name));
  }
  refuse(member, fmt::format("one of {}", fmt::join(names, " ")));
}

std::string contextOf(json::Member member) {
  const json::Value& value = member.value;
  if (value.isObject() || value.isArray()) return std::string(value.text());
  const auto needsEscape = [](char c) { return c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' '; };
  if (!value.isString() || std::ranges::any_of(value.text(), needsEscape)) refuse(member, "an object, a URL or a list");
  return fmt::format("\"{}\"", value.text());
}

std::vector<std::string> columnsOf(json::Member member) {
  if (!member.value.isArray()) refuse(member, "a list of names");
  std::vector<std::string> columns;
  for (const json::Value& name : member.value.items()) {
    if (!name.isString()) refuse({member.key, name}, "a list of names");
    columns.emplace_back(name.text());
  }
  return columns;
}

[[noreturn]] void refuseKey(const json::Value& key) {
  const std::vector<std::string> known{"template", "context",   "time",    "timeUnit",
                                       "columns",  "separator", "decimal", "dateOrder"};
  const auto meant = closestMatch(key.text(), known);
  throw json::Fault(key.start(), fmt::format("a mapping has no member {}; {}", describe(key),
                                             meant ? fmt::format("did you mean '{}'?", *meant)
                                                   : fmt::format("it has {}", fmt::join(known, ", "))));
}

void readMember(json::Member member, Settings& settings) {
  using namespace std::chrono_literals;
  const json::Value& key = member.key;
  if (key.is("template")) {
    settings.templateText = textOf(member);
  } else if (key.is("context") || key.is("@context")) {
    settings.context = contextOf(member);
  } else if (key.is("time")) {
    settings.needsTime = !member.value.isNull() && !member.value.is("none");
    settings.time = settings.needsTime ? textOf(member) : "";
  } else if (key.is("timeUnit")) {
    settings.timeUnit = choiceOf<Duration>(member, {{"s", 1s}, {"ms", 1ms}, {"us", 1us}, {"ns", 1ns}});
  } else if (key.is("columns")) {
    settings.columns = columnsOf(member);
  } else if (key.is("separator")) {
    settings.separator = choiceOf<char>(member, {{",", ','}, {";", ';'}, {"|", '|'}, {"\t", '\t'}});
  } else if (key.is("decimal")) {
    settings.decimalMark = choiceOf<char>(member, {{".", '.'}, {",", ','}});
  } else if (key.is("dateOrder")) {
    settings.firstInDate = choiceOf<char>(member, {{"dmy", 'd'}, {"mdy", 'm'}});
  } else {
    refuseKey(key);
  }
}

Settings settingsOf(const json::Value& root) {
  Settings settings;
  for (const json::Member member : root.members()) readMember(member, settings);
  if (settings.templateText.empty() == settings.context.empty()) {
    throw json::Fault(root.start(), "a mapping is an object with either a 'template' or a 'context'");
  }
  if (!settings.context.empty() && (!settings.columns.empty() || settings.separator || settings.decimalMark)) {
    throw json::Fault(root.start(), "'columns', 'separator' and 'decimal' go with a 'template', not with a 'context'");
  }
  return settings;
}

}  // namespace

Settings readSettings(std::string_view json) {
  try {
    json::Parser parser(json, maxDepth);
    const json::Document document = parser.next();
    if (!parser.atEnd()) throw json::Fault(parser.next().root().start(), "a mapping is one JSON object");
    return settingsOf(document.root());
  } catch (const json::Fault& fault) {
    throw fault.locatedIn(json);
  }
}

}  // namespace weir::mapping
