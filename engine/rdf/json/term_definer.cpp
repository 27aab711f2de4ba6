#include "engine/rdf/json/term_definer.hpp"

#include "engine/json/canonical.hpp"
#include "engine/json/fault.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/iri.hpp"

namespace weir::jsonld {
namespace {

constexpr auto nowhere = std::string_view::npos;

bool isIri(std::string_view text) {
  return isAbsoluteIri(text) && hasOnlyIriCharacters(text);
}

bool looksLikeIri(std::string_view name) {
  return name.find('/') != nowhere || name.substr(0, name.size() - 1).find(':', 1) != nowhere;
}

/// Of the keywords only @type may be defined, and only as a set or as protected (step 4).
bool isAllowedForType(const json::Value& definition) {
  bool any = false;
  for (const auto [key, value] : definition.members()) {
    if (!key.is("@protected") && !(key.is("@container") && value.is("@set"))) return false;
    any = true;
  }
  return any;
}

bool sameDefinition(const Term& a, const Term& b) {
  if (a.meaning != b.meaning) return false;
  if (a.context == nullptr || b.context == nullptr || a.context == b.context) return a.context == b.context;
  return json::canonical(*a.context) == json::canonical(*b.context);
}

}  // namespace

void TermDefiner::define(Entry& entry) {
  if (entry.state == State::Done) return;
  const json::Value& key = entry.key;
  const json::Value& definition = entry.value;
  if (entry.state == State::Started) fail(key, "cyclic IRI mapping", describe(key) + " is defined through itself");
  const ContextProcessor::Descent descent(processor_, key);
  entry.state = State::Started;
  if (key.text().empty()) fail(key, "invalid term definition", "a term cannot be empty");
  if (keywordNamed(key.text()) != Keyword::NotAKeyword && !(key.is("@type") && isAllowedForType(definition))) {
    fail(key, "keyword redefinition", describe(key) + " is a keyword, and cannot be defined");
  }
  if (key.is("@type") || !hasKeywordForm(key.text())) {
    require(definition.isNull() || definition.isString() || definition.isObject(), definition,
            "invalid term definition", "an IRI, an object or null");
    Term term{.name = std::string(key.text()), .isProtected = protects_};
    if (const json::Value* type = definition.find("@type")) readType(*type, term);
    if (readIri(entry, term)) {
      readTermOptions(definition, term);
      if (const json::Value* index = definition.find("@index")) readIndex(*index, term);
      if (const json::Value* scoped = definition.find("@context")) readContext(entry, *scoped, term);
      store(entry, std::move(term));
    }
  }
  entry.state = State::Done;
}

void TermDefiner::defineFirst(std::string_view name) {
  if (Entry* entry = name.empty() || hasKeywordForm(name) ? nullptr : find(name)) define(*entry);
}

std::optional<std::string> TermDefiner::expandIri(const json::Value& string) {
  defineFirst(string.text());
  if (context_->find(string.text()) == nullptr) defineFirst(prefixOf(string.text()));
  return context_->expandIri(string, RelativeTo::Vocabulary);
}

void TermDefiner::store(const Entry& entry, Term term) {
  const Term::Meaning& meaning = term.meaning;
  processor_.spend(entry.key, (meaning.iri ? meaning.iri->size() : 0) + meaning.type.size());
  if (const Term* earlier = context_->find(term.name); earlier != nullptr && earlier->isProtected) {
    if (!overridesProtected_) {
      if (sameDefinition(*earlier, term)) return;
      fail(entry.key, "protected term redefinition", describe(entry.key) + " is protected by an earlier context");
    }
    --context_->protectedTerms;
  }
  if (term.isProtected) ++context_->protectedTerms;
  auto stored = std::make_shared<const Term>(std::move(term));
  layer_.terms.erase(stored->name);
  layer_.terms.emplace(stored->name, stored);
}

bool TermDefiner::readIri(Entry& entry, Term& term) {
  const json::Value* id = entry.value.isObject() ? entry.value.find("@id") : &entry.value;
  if (const json::Value* reverse = entry.value.find("@reverse")) {
    if (id != nullptr || entry.value.find("@nest") != nullptr) {
      fail(entry.key, "invalid reverse property", "a term with @reverse cannot have @id or @nest");
    }
    require(reverse->isString(), *reverse, "invalid IRI mapping", "an IRI");
    if (hasKeywordForm(reverse->text())) return false;
    const auto& iri = term.meaning.iri = expandIri(*reverse);
    require(iri && (isAbsoluteIri(*iri) || isBlankName(*iri)), *reverse, "invalid IRI mapping", "an absolute IRI");
    term.meaning.isReverse = true;
    return true;
  }
  if (id == nullptr || id->is(term.name)) {
    term.meaning.iri = impliedIri(entry.key);
  } else if (!id->isNull()) {
    require(id->isString(), *id, "invalid IRI mapping", "an IRI, a keyword or null");
    if (hasKeywordForm(id->text()) && keywordNamed(id->text()) == Keyword::NotAKeyword) return false;
    readGivenIri(entry, *id, term);
  }
  return true;
}

void TermDefiner::readGivenIri(const Entry& entry, const json::Value& id, Term& term) {
  term.meaning.iri = expandIri(id);
  if (!term.meaning.iri) return;
  const std::string& iri = *term.meaning.iri;
  term.keyword = keywordNamed(iri);
  require(term.keyword != Keyword::NotAKeyword || isAbsoluteIri(iri) || isBlankName(iri), id, "invalid IRI mapping",
          "an absolute IRI or a keyword");
  if (term.keyword == Keyword::Context) fail(id, "invalid keyword alias", "@context cannot have an alias");
  const bool declaresVersion = context_->declaresVersion;
  if (looksLikeIri(term.name)) {
    defineFirst(prefixOf(term.name));
    const std::string apparent = context_->expandName(term.name, RelativeTo::Vocabulary);
    // JSON-LD 1.0 allows the two to differ. Without @version that is refused only where it changes a triple.
    const bool harmless = !declaresVersion && apparent == vocabulary::rdfType && term.keyword == Keyword::Type;
    term.isMisleading = apparent != iri && !harmless;
    if (term.isMisleading && (declaresVersion || term.keyword != Keyword::NotAKeyword)) {
      failAsMisleading(entry.key, term);
    }
  } else if (term.name.find(':') == nowhere && (entry.value.isString() || !declaresVersion)) {
    // In JSON-LD 1.0 a term that is defined by an object is a prefix too.
    term.meaning.isPrefix = isBlankName(iri) || std::string_view(":/?#[]@").find(iri.back()) != nowhere;
  }
}

std::string TermDefiner::impliedIri(const json::Value& key) {
  const std::string_view name = key.text();
  if (name == "@type") return std::string(name);
  if (name.find(':', 1) != nowhere) {
    const std::string_view prefix = prefixOf(name);
    defineFirst(prefix);
    const Term* term = context_->find(prefix);
    if (term == nullptr || !term->meaning.iri) return std::string(name);
    return std::string(*term->meaning.iri).append(name.substr(prefix.size() + 1));
  }
  if (!context_->vocabulary) {
    fail(key, "invalid IRI mapping", "the term " + describe(key) + " has no @id, and the context has no @vocab");
  }
  return std::string(*context_->vocabulary).append(name);
}

void TermDefiner::readType(const json::Value& type, Term& term) {
  using enum Keyword;
  const std::string iri = type.isString() ? expandIri(type).value_or("") : "";
  require(Keywords{Id, Json, None, Vocab}.has(keywordNamed(iri)) || isIri(iri), type, "invalid type mapping",
          "an absolute IRI, @id, @vocab, @json or @none");
  term.meaning.type = iri;
}

void TermDefiner::readIndex(const json::Value& index, Term& term) {
  if (!term.meaning.container.has(Keyword::Index)) {
    fail(index, "invalid term definition", "@index needs the container @index");
  }
  require(index.isString() && isIri(expandIri(index).value_or("")), index, "invalid term definition", "a property");
  term.meaning.index = index.text();
}

void TermDefiner::readContext(const Entry& entry, const json::Value& scoped, Term& term) {
  try {
    processor_.process(context_, scoped, entry.origin, {.overridesProtected = true, .onlyChecks = true});
  } catch (const json::Fault& fault) {
    constexpr std::string_view code = "invalid scoped context";
    if (std::string_view(fault.what()).starts_with(code)) throw;
    fail(scoped, code, "in the context of " + describe(entry.key) + ", " + fault.what());
  }
  term.context = &scoped;
  term.contextOrigin = entry.origin;
}

}  // namespace weir::jsonld
