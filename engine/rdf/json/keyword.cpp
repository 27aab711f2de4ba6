#include "engine/rdf/json/keyword.hpp"

#include <algorithm>
#include <array>

#include "engine/json/fault.hpp"
#include "engine/rdf/characters.hpp"

namespace weir::jsonld {

Keyword keywordNamed(std::string_view name) {
  static constexpr auto names = std::to_array<std::string_view>(
      {"@base",      "@container", "@context",  "@direction", "@graph", "@id",      "@import", "@included",
       "@index",     "@json",      "@language", "@list",      "@nest",  "@none",    "@prefix", "@propagate",
       "@protected", "@reverse",   "@set",      "@type",      "@value", "@version", "@vocab"});
  static_assert(names.size() == static_cast<std::size_t>(Keyword::NotAKeyword));
  if (!name.starts_with('@')) return Keyword::NotAKeyword;
  return static_cast<Keyword>(std::ranges::find(names, name) - names.begin());
}

bool hasKeywordForm(std::string_view name) {
  return name.size() > 1 && name.front() == '@' && std::ranges::all_of(name.substr(1), isLetter);
}

void fail(const json::Value& place, std::string_view code, const std::string& cause) {
  throw json::Fault(place.start(), std::string(code) + ": " + cause);
}

void require(bool fits, const json::Value& value, std::string_view code, std::string_view expected) {
  if (!fits) fail(value, code, "expected " + std::string(expected) + ", not " + describe(value));
}

void requireDirection(const json::Value& value) {
  require(value.isNull() || value.is("ltr") || value.is("rtl"), value, "invalid base direction", R"("ltr" or "rtl")");
}

}  // namespace weir::jsonld
