#include "engine/rdf/xml/terms.hpp"

#include <algorithm>

#include "engine/rdf/token.hpp"
#include "grammar/iri.hpp"

namespace weir::xml {

std::shared_ptr<const Scope> Terms::scopeOf(const Tag& tag, const std::shared_ptr<const Scope>& outer) {
  if (!tag.base && !tag.language) return outer;
  parser_.countExpansion(outer->base.size() + outer->language.size());
  return std::make_shared<const Scope>(Scope{tag.base ? resolveIri(outer->base, *tag.base) : outer->base,
                                             std::string(tag.language.value_or(outer->language))});
}

std::string Terms::named(const Name& name) {
  if (name.space.empty()) {
    parser_.fail("the element <" + printable(name.local) +
                 "> has no namespace; give it a prefix, or mark XML content with rdf:parseType=\"Literal\"");
  }
  if (const std::string_view rdfName = name.inRdf(); !rdfName.empty() && !isInRdfVocabulary(rdfName)) {
    warn("rdf:" + printable(rdfName) + " is not in the RDF vocabulary, and is read like any other name");
  }
  return checkedIri(std::string(name.space).append(name.local));
}

std::string Terms::reference(std::string_view iri, const Scope& scope) {
  if (isAbsoluteIri(iri)) return checkedIri(iri);
  parser_.countExpansion(scope.base.size());
  return checkedIri(resolveIri(scope.base, iri));
}

std::string Terms::identified(std::string_view id, const Scope& scope) {
  std::string key = reference(std::string("#").append(id), scope);
  if (!ids_.insert(key).second) parser_.fail("rdf:ID=\"" + printable(id) + "\" is used twice; rdf:about may repeat");
  return key;
}

std::string Terms::labelled(std::string_view nodeId) {
  // No label in N-Triples ends in a dot.
  if (nodeId.ends_with('.')) return std::string(madeUpBlankPrefix).append("d").append(nodeId).append("_");
  std::string key = blankKey(nodeId);
  if (key.starts_with(madeUpBlankPrefix)) key.insert(madeUpBlankPrefix.size(), 1, '_');
  return key;
}

std::string Terms::freshBlank() {
  return std::string(madeUpBlankPrefix).append("x").append(std::to_string(++freshBlanks_));
}

std::string Terms::plainLiteral(std::string_view text, const Scope& scope) {
  parser_.countExpansion(scope.language.size());
  return scope.language.empty() ? literalKey(text) : taggedKey(text, scope.language);
}

void Terms::warn(const std::string& text) {
  constexpr std::size_t mostWarnings = 20;
  if (warnings_.size() == mostWarnings || !warnings_.insert(text).second) return;
  output_.warn("line " + std::to_string(parser_.line()) + ": " + text);
}

std::string Terms::checkedIri(std::string_view iri) const {
  const auto fits = [](unsigned char c) { return c >= 0x80 || isAsciiIriCharacter(c); };
  if (const auto* unfit = std::ranges::find_if_not(iri, fits); unfit != iri.end()) {
    parser_.fail("the IRI \"" + printable(iri) + "\" holds " +
                 (isSpace(*unfit) ? "a space" : std::string("the character '") + *unfit + '\'') +
                 "; percent-encode it");
  }
  return iriKey(iri);
}

}  // namespace weir::xml
