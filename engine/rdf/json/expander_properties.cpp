// The keys of an object that are properties, and their containers (JSON-LD 1.1 API §5.1.2, steps 13.5 to 13.14).

#include "engine/rdf/json/expander.hpp"

namespace weir::jsonld {
namespace {

void expandLanguageMap(const Context& context, const json::Value& map, std::vector<Item>& out) {
  for (const auto [key, strings] : map.members()) {
    std::optional<std::string> language;
    if (context.keywordOf(key.text()) != Keyword::None) language = key.text();
    for (const json::Value& string : strings.items()) {
      if (string.isNull()) continue;
      require(string.isString(), string, "invalid language map value", "a string");
      out.push_back(stringOf(string, language));
    }
  }
}

}  // namespace

void Expander::readProperty(const ContextPointer& context, json::Member member, Draft& draft) {
  const json::Value& key = member.key;
  std::optional<std::string> iri = context->expandIri(key, RelativeTo::Vocabulary);
  if (!iri || iri->find(':') == std::string::npos) {
    droppedKey_ = true;
    if (isRecord_ && (!iri || &member.value == recordTime_)) return;
    return warnings_.add(key.line(), "the key " + describe(key) + " maps to no IRI, and is dropped with all it holds");
  }
  const Term* term = context->find(key.text());
  const bool isReverse = term != nullptr && term->meaning.isReverse;
  Entry entry{isReverse ? Entry::Role::Reverse : Entry::Role::Property, &key, std::move(*iri)};
  const Shape shape = expandValues(context, term, member, entry.items);
  if (shape == Shape::Nothing) return;
  const Keywords container = term != nullptr ? term->meaning.container : Keywords();
  if (container.has(Keyword::List) && (shape == Shape::Array || entry.items[0].kind != Item::Kind::List)) {
    Item list = checkedList(*context, member.value, std::exchange(entry.items, {}));
    entry.items.push_back(std::move(list));
  }
  if (container.has(Keyword::Graph) && !container.hasAny({Keyword::Id, Keyword::Index})) {
    for (Item& item : entry.items) item = graphOf(std::move(item));
  }
  if (isReverse) requireReversible(entry);
  draft.keys.add(Keyword::NotAKeyword);
  draft.item.entries.push_back(std::move(entry));
}

Expander::Shape Expander::expandValues(const ContextPointer& context, const Term* term, json::Member member,
                                       std::vector<Item>& out) {
  if (term != nullptr && term->meaning.type == "@json") {
    out.push_back(literalOf(member.value, term->meaning.type));
    return Shape::Single;
  }
  const Keywords container = term != nullptr && member.value.isObject() ? term->meaning.container : Keywords();
  if (container.has(Keyword::Language)) {
    expandLanguageMap(*context, member.value, out);
  } else if (term != nullptr && container.hasAny({Keyword::Index, Keyword::Id, Keyword::Type})) {
    expandMap(context, *term, member.value, out);
  } else {
    return expand({context, member.key.text()}, member.value, out);
  }
  return Shape::Array;
}

void Expander::expandMap(const ContextPointer& context, const Term& term, const json::Value& map,
                         std::vector<Item>& out) {
  const Keywords container = term.meaning.container;
  const ContextPointer& outer = context->previous && !container.has(Keyword::Index) ? context->previous : context;
  for (const auto [index, values] : map.members()) {
    const Term* type = container.has(Keyword::Type) ? outer->find(index.text()) : nullptr;
    const ContextPointer inner = contexts_.applyScoped(outer, type, Scope::Type, index);
    const std::size_t before = out.size();
    expandArray({inner, term.name, true}, values, out);
    for (std::size_t i = before; i < out.size(); ++i) {
      if (container.has(Keyword::Graph) && !out[i].isGraphObject) out[i] = graphOf(std::move(out[i]));
      if (context->keywordOf(index.text()) != Keyword::None) applyIndex(*context, term, index, out[i]);
    }
  }
}

void Expander::applyIndex(const Context& context, const Term& term, const json::Value& index, Item& item) {
  const Term::Meaning& meaning = term.meaning;
  if (meaning.container.has(Keyword::Index) && meaning.index.empty()) return;
  if (!item.isNode()) {
    fail(*item.source, "invalid value object", "only a node can take its key " + describe(index) + " as a property");
  }
  if (meaning.container.has(Keyword::Type)) {
    addType(item, index, nodeNamed(index, context.expandIri(index, RelativeTo::VocabularyOrBase)));
  } else if (meaning.container.has(Keyword::Index)) {
    const Term* property = context.find(meaning.index);
    item.entries.push_back({Entry::Role::Property, &index,
                            property != nullptr ? property->meaning.iri.value_or(meaning.index)
                                                : context.expandName(meaning.index, RelativeTo::Vocabulary)});
    item.entries.back().items.push_back(expandScalar(context, meaning.index, index));
  } else if (item.kind == Item::Kind::Anonymous) {
    Item name = nodeNamed(index, context.expandIri(index, RelativeTo::Base));
    item.kind = name.kind;
    item.text = std::move(name.text);
  }
}

}  // namespace weir::jsonld
