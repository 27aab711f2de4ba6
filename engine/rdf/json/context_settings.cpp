// The entries of a context object that define no term.

#include "engine/rdf/json/term_definer.hpp"
#include "engine/value/floating.hpp"
#include "grammar/iri.hpp"

namespace weir::jsonld {

void TermDefiner::add(const json::Value& object, const OriginPointer& origin) {
  for (const auto [key, value] : object.members()) {
    processor_.spend(key, key.text().size());
    if (places_.emplace(key.text(), entries_.size()).second) entries_.push_back({key, value, origin});
  }
}

TermDefiner::Entry* TermDefiner::find(std::string_view key) {
  const auto found = places_.find(key);
  return found == places_.end() ? nullptr : &entries_[found->second];
}

const json::Value* TermDefiner::valueOf(std::string_view key) {
  const Entry* entry = find(key);
  return entry != nullptr ? &entry->value : nullptr;
}

void TermDefiner::defineAll() {
  using enum Keyword;
  constexpr Keywords settings{Base, Direction, Import, Language, Propagate, Protected, Version, Vocab};
  readSettings();
  layer_.terms.reserve(layer_.terms.size() + entries_.size());
  for (Entry& entry : entries_) {
    if (!settings.has(keywordNamed(entry.key.text()))) define(entry);
  }
}

void TermDefiner::readSettings() {
  if (const json::Value* version = valueOf("@version")) {
    require(version->isNumber() && xsd::parseDouble(version->text()) == 1.1, *version, "invalid @version value",
            "the number 1.1");
    context_->declaresVersion = true;
  }
  // A remote context cannot move the base (step 5.7).
  if (const json::Value* base = valueOf("@base"); base != nullptr && processor_.openRemotes_.empty()) readBase(*base);
  if (const json::Value* vocabulary = valueOf("@vocab")) readVocabulary(*vocabulary);
  if (const json::Value* language = valueOf("@language")) {
    require(language->isString() || language->isNull(), *language, "invalid default language", "a string or null");
    context_->language = language->isNull() ? std::nullopt : std::optional<std::string>(language->text());
  }
  if (const json::Value* direction = valueOf("@direction")) requireDirection(*direction);
  if (const json::Value* propagate = valueOf("@propagate")) {
    require(propagate->isBoolean(), *propagate, "invalid @propagate value", "true or false");
  }
  if (const json::Value* protects = valueOf("@protected")) {
    require(protects->isBoolean(), *protects, "invalid @protected value", "true or false");
    protects_ = protects->isTrue();
  }
}

void TermDefiner::readBase(const json::Value& base) {
  if (base.isNull()) return context_->base.clear();
  require(base.isString(), base, "invalid base IRI", "an IRI or null");
  require(isAbsoluteIri(base.text()) || !context_->base.empty(), base, "invalid base IRI",
          "an absolute IRI, as there is no base yet");
  context_->base = resolveIri(context_->base, base.text());
}

void TermDefiner::readVocabulary(const json::Value& vocabulary) {
  constexpr std::string_view code = "invalid vocab mapping";
  if (vocabulary.isNull()) return context_->vocabulary.reset();
  require(vocabulary.isString(), vocabulary, code, "an IRI or null");
  const std::string_view text = vocabulary.text();
  if (!context_->declaresVersion && !isAbsoluteIri(text) && !isBlankName(text) && context_->find(text) == nullptr) {
    fail(vocabulary, code, R"(a relative @vocab is JSON-LD 1.1, and needs "@version": 1.1 in the context)");
  }
  auto iri = context_->expandIri(vocabulary, RelativeTo::VocabularyOrBase);
  require(iri && (isAbsoluteIri(*iri) || isBlankName(*iri)), vocabulary, code, "an IRI that is absolute or has a base");
  context_->vocabulary = std::move(iri);
}

}  // namespace weir::jsonld
