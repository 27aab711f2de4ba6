#include "engine/mapping/flat_objects.hpp"

#include <algorithm>
#include <utility>

#include "engine/rdf/characters.hpp"
#include "engine/rdf/json/expander.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/iri.hpp"

namespace weir::mapping {
namespace {

using jsonld::Keyword;
using jsonld::RelativeTo;

constexpr std::size_t mostKeys = 256;

bool isFit(std::string_view iri) {
  return isAbsoluteIri(iri) && jsonld::isWellFormed(iri);
}

bool isWord(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return isAsciiNameCharacter(c); });
}

}  // namespace

FlatObjects::FlatObjects(jsonld::ContextPointer context) : context_(std::move(context)) {
  const std::string sample = resolveIri(context_->base, "x");
  if (isFit(sample)) baseStart_ = '<' + sample.substr(0, sample.size() - 1);
}

void FlatObjects::startDocument() {
  for (Key& key : keys_) key.keptInBlock = 0;
}

FlatObjects::Key FlatObjects::lookUp(const json::Value& key) const {
  const auto as = [&](Role role, std::string_view predicate = {}) {
    return Key{std::string(key.text()), role, iriKey(predicate)};
  };
  const Keyword keyword = context_->keywordOf(key.text());
  if (keyword == Keyword::Id) return as(Role::Id);
  if (keyword == Keyword::Type) return as(Role::Type, vocabulary::rdfType);
  const jsonld::Term* term = context_->find(key.text());
  if (keyword != Keyword::NotAKeyword || (term != nullptr && term->isMisleading)) return as(Role::Intricate);
  const auto iri = context_->expandIri(key, RelativeTo::Vocabulary);
  if (!iri) return as(Role::Dropped);
  if (iri->find(':') == std::string::npos) return as(Role::Unknown);
  if (!isFit(*iri)) return as(Role::Intricate);
  if (term == nullptr) return as(Role::Value, *iri);
  const jsonld::Term::Meaning& meaning = term->meaning;
  if (term->context != nullptr || meaning.isReverse || meaning.type == "@json" ||
      meaning.container != jsonld::Keywords()) {
    return as(Role::Intricate);
  }
  return as(meaning.type == "@id" ? Role::Link : Role::Value, *iri);
}

bool FlatObjects::isPlain(const Key& key, const json::Value& value, const json::Value* time) const {
  switch (key.role) {
    case Role::Id: return value.isString();
    case Role::Type: {
      const jsonld::Term* type = context_->find(value.text());
      return value.isString() && (type == nullptr || type->context == nullptr);
    }
    case Role::Link:
    case Role::Value: return !value.isArray() && !value.isObject();
    case Role::Dropped: return true;
    case Role::Unknown: return &value == time;
    default: return false;
  }
}

TermView FlatObjects::termOf(const Key& key, json::Member member, jsonld::Emitter& emitter, BlockBuilder& blocks) {
  const json::Value& value = member.value;
  const bool isReference = key.role == Role::Id || key.role == Role::Link;
  if (isReference && value.isString() && !baseStart_.empty() && isWord(value.text())) {
    return blocks.keep(term_.assign(baseStart_).append(value.text()).append(1, '>'));
  }
  if (key.role == Role::Id)
    return emitter.termOf(jsonld::nodeNamed(value, context_->expandIri(value, RelativeTo::Base)), nullptr);
  return emitter.termOf(key.role == Role::Type
                            ? jsonld::nodeNamed(value, context_->expandIri(value, RelativeTo::VocabularyOrBase))
                            : jsonld::Expander::expandScalar(*context_, key.name, value),
                        &member.key);
}

bool FlatObjects::emit(const json::Value& object, const json::Value* time, jsonld::Emitter& emitter,
                       ElementWriter& output) {
  if (context_->previous) return false;
  std::optional<json::Member> id;
  std::size_t idPlace = 0;
  std::size_t place = 0;
  for (const json::Member member : object.members()) {
    if (place == mostKeys) return false;
    if (place == keys_.size()) keys_.push_back(lookUp(member.key));
    Key& key = keys_[place];
    if (key.name != member.key.text()) key = lookUp(member.key);
    if (!isPlain(key, member.value, time) || (key.role == Role::Id && id)) return false;
    if (key.role == Role::Id) {
      id.emplace(member);
      idPlace = place;
    }
    ++place;
  }

  BlockBuilder& blocks = output.blocks();
  const TermView subject = id ? termOf(keys_[idPlace], *id, emitter, blocks) : output.terms().newBlank();
  place = 0;
  for (const json::Member member : object.members()) {
    Key& key = keys_[place++];
    if (member.value.isNull() || (key.role != Role::Type && key.role != Role::Link && key.role != Role::Value))
      continue;
    const TermView term = termOf(key, member, emitter, blocks);
    if (std::exchange(key.keptInBlock, blocks.number()) != blocks.number()) key.kept = blocks.keep(key.predicate);
    if (subject && term) blocks.list().push_back({subject, key.kept, term, {}, member.value.line()});
  }
  return true;
}

}  // namespace weir::mapping
