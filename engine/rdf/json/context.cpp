#include "engine/rdf/json/context.hpp"

#include "engine/rdf/characters.hpp"
#include "grammar/iri.hpp"

namespace weir::jsonld {

const Term* Context::find(std::string_view name) const {
  for (const TermLayer* each = layer.get(); each != nullptr; each = each->below.get()) {
    if (const auto found = each->terms.find(name); found != each->terms.end()) return found->second.get();
  }
  return nullptr;
}

Keyword Context::keywordOf(std::string_view key) const {
  if (hasKeywordForm(key)) return keywordNamed(key);
  const Term* term = find(key);
  return term != nullptr ? term->keyword : Keyword::NotAKeyword;
}

std::optional<std::string> Context::expandIri(const json::Value& string, RelativeTo relativeTo) const {
  const std::string_view name = string.text();
  if (hasKeywordForm(name)) {
    return keywordNamed(name) == Keyword::NotAKeyword ? std::nullopt : std::optional<std::string>(name);
  }
  const Term* term = relativeTo == RelativeTo::Base ? nullptr : find(name);
  if (term == nullptr) return expandName(name, relativeTo);
  if (term->isMisleading) failAsMisleading(string, *term);
  return term->meaning.iri;
}

std::string Context::expandName(std::string_view name, RelativeTo relativeTo) const {
  if (const std::string_view prefix = prefixOf(name); !prefix.empty()) {
    const Term* term = find(prefix);
    if (term != nullptr && term->meaning.isPrefix && term->meaning.iri) {
      return std::string(*term->meaning.iri).append(name.substr(prefix.size() + 1));
    }
  }
  if (isBlankName(name) || isAbsoluteIri(name)) return std::string(name);
  if (relativeTo != RelativeTo::Base && vocabulary) return std::string(*vocabulary).append(name);
  return relativeTo == RelativeTo::Vocabulary ? std::string(name) : resolveIri(base, name);
}

std::string_view prefixOf(std::string_view name) {
  const std::size_t colon = name.find(':', 1);
  if (colon == std::string_view::npos || isBlankName(name) || name.substr(colon + 1).starts_with("//")) return {};
  return name.substr(0, colon);
}

void failAsMisleading(const json::Value& place, const Term& term) {
  fail(place, "invalid IRI mapping",
       "the term " + describe(place) + " looks like an IRI, so it cannot stand for another, " +
           printable(*term.meaning.iri));
}

}  // namespace weir::jsonld
