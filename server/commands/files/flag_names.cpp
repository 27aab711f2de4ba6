#include "server/commands/files/flag_names.hpp"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <utility>

#include "engine/report/terminal_text.hpp"
#include "grammar/iri.hpp"
#include "server/commands/commands.hpp"

namespace weir {
namespace {

constexpr auto wellKnownPrefixes = std::to_array<std::pair<const char*, const char*>>({
    {"dc", "http://purl.org/dc/elements/1.1/"},
    {"dct", "http://purl.org/dc/terms/"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"prov", "http://www.w3.org/ns/prov#"},
    {"saref", "https://saref.etsi.org/core/"},
    {"schema", "https://schema.org/"},
    {"sosa", "http://www.w3.org/ns/sosa/"},
    {"ssn", "http://www.w3.org/ns/ssn/"},
    {"time", "http://www.w3.org/2006/time#"},
});

/// Takes a word or an <IRI> off the start of a query, past spaces and comments. Empty at the first brace.
std::string_view takeToken(std::string_view& text) {
  const auto take = [&text](std::size_t length) {
    const std::string_view taken = text.substr(0, length);
    text.remove_prefix(taken.size());
    return taken;
  };
  for (take(text.find_first_not_of(" \t\r\n")); text.starts_with('#'); take(text.find_first_not_of(" \t\r\n"))) {
    take(text.find_first_of("\r\n"));
  }
  if (text.starts_with('<')) return take(std::min(text.find('>'), text.size()) + 1);
  return take(text.find_first_of(" \t\r\n#<{"));
}

bool isBracketed(std::string_view name) {
  return name.starts_with('<') && name.ends_with('>');
}

std::string_view withoutBrackets(std::string_view name) {
  return isBracketed(name) ? name.substr(1, name.size() - 2) : name;
}

bool isIriText(std::string_view text) {
  return hasOnlyIriCharacters(text) && printable(text) == text;
}

}  // namespace

FlagNames::FlagNames(std::string base, std::string_view queryText) : base_(std::move(base)) {
  // The syntax tree has no prefixes left, so they are picked from the text, which is known to parse.
  for (std::string_view token = takeToken(queryText); !token.empty(); token = takeToken(queryText)) {
    if (::strcasecmp(std::string(token).c_str(), "PREFIX") != 0) continue;
    const std::string_view prefix = takeToken(queryText);
    const std::string_view iri = takeToken(queryText);
    if (prefix.ends_with(':')) prefixes_[std::string(prefix.substr(0, prefix.size() - 1))] = withoutBrackets(iri);
  }
}

std::string FlagNames::iri(std::string_view flag, std::string_view name) const {
  std::string reference(withoutBrackets(name));
  if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
    const std::string_view local = name.substr(colon + 1);
    const auto prefix = prefixes_.find(name.substr(0, colon));
    if (prefix != prefixes_.end() && !local.starts_with("//")) reference = prefix->second + std::string(local);
  }
  if (name.empty() || !isIriText(reference)) throw UsageError(fmt::format("{}: '{}' is not an IRI", flag, name));
  return resolveIri(base_, reference);
}

std::string FlagNames::timePredicate(std::string_view name) const {
  if (name.empty()) return {};
  FlagNames wider = *this;
  wider.prefixes_.insert(wellKnownPrefixes.begin(), wellKnownPrefixes.end());
  return wider.iri("--time-predicate", name);
}

void requireValidBase(const std::string& base) {
  if (base.empty() || (isAbsoluteIri(base) && isIriText(base))) return;
  throw UsageError(fmt::format("--base: '{}' is not an absolute IRI", base));
}

}  // namespace weir
