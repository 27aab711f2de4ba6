// The keys of an object that are keywords (JSON-LD 1.1 API §5.1.2, steps 13.4 and 14).

#include "engine/rdf/json/expander.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::jsonld {

void Expander::readKeyword(const Place& place, Keyword keyword, json::Member member, Draft& draft) {
  const json::Value& key = member.key;
  const json::Value& value = member.value;
  if (place.property == "@reverse") {
    fail(key, "invalid reverse property map", "@reverse holds only properties, and " + describe(key) + " is a keyword");
  }
  if (draft.keys.has(keyword) && keyword != Keyword::Type && keyword != Keyword::Included) {
    fail(key, "colliding keywords", describe(key) + " stands for the same keyword as an earlier key");
  }
  switch (keyword) {
    case Keyword::Id: {
      require(value.isString(), value, "invalid @id value", "a string");
      Item name = nodeNamed(value, place.context->expandIri(value, RelativeTo::Base));
      draft.item.kind = name.kind;
      draft.item.text = std::move(name.text);
      break;
    }
    case Keyword::Type:
      for (const json::Value& type : value.items()) {
        require(type.isString(), type, "invalid type value", "a string or an array of strings");
        addType(draft.item, key, nodeNamed(type, draft.typeContext->expandIri(type, RelativeTo::VocabularyOrBase)));
      }
      // With two types, a value has no string to take for its datatype, and is refused.
      draft.type = draft.type == nullptr ? &value : draft.item.source;
      break;
    case Keyword::Graph:
      draft.item.entries.push_back({Entry::Role::Graph, &key});
      expand({place.context, "@graph"}, value, draft.item.entries.back().items);
      break;
    case Keyword::Included:
      draft.item.entries.push_back({Entry::Role::Included, &key});
      expand({place.context, "@included"}, value, draft.item.entries.back().items);
      for (const Item& item : draft.item.entries.back().items) {
        if (!item.isNode()) fail(*item.source, "invalid @included value", "expected a node, not a value or a list");
      }
      break;
    case Keyword::Value: draft.value = &value; break;
    case Keyword::Language:
      require(value.isString(), value, "invalid language-tagged string", "a string as the language");
      draft.language = &value;
      break;
    case Keyword::Direction: requireDirection(value); break;
    case Keyword::Index: require(value.isString(), value, "invalid @index value", "a string"); break;
    case Keyword::List:
    case Keyword::Set: draft.setShape = expand(place, value, draft.members); break;
    case Keyword::Reverse: readReverse(place, value, draft); break;
    case Keyword::Nest: return readNest(place, member, draft);
    default: return warnings_.add(key.line(), "the key " + describe(key) + " means nothing here, and is dropped");
  }
  draft.keys.add(keyword);
}

void Expander::addType(Item& node, const json::Value& key, Item type) {
  node.entries.push_back({Entry::Role::Property, &key, std::string(vocabulary::rdfType)});
  node.entries.back().items.push_back(std::move(type));
}

void Expander::readReverse(const Place& place, const json::Value& map, Draft& draft) {
  require(map.isObject(), map, "invalid @reverse value", "an object");
  std::vector<Item> expanded;
  expand({place.context, "@reverse"}, map, expanded);
  for (Entry& entry : expanded.front().entries) {
    entry.role = entry.role == Entry::Role::Reverse ? Entry::Role::Property : Entry::Role::Reverse;
    requireReversible(entry);
    draft.item.entries.push_back(std::move(entry));
  }
}

void Expander::requireReversible(const Entry& entry) {
  for (const Item& item : entry.items) {
    if (item.isNode()) continue;
    fail(*item.source, "invalid reverse property value",
         describe(*entry.key) + " is reversed, so it takes nodes, not values or lists");
  }
}

void Expander::readNest(const Place& place, json::Member member, Draft& draft) {
  const std::string_view name = member.key.text();
  const ContextPointer context =
      contexts_.applyScoped(place.context, place.context->find(name), Scope::Property, member.key);
  for (const json::Value& nested : member.value.items()) {
    require(nested.isObject(), nested, "invalid @nest value", "an object of properties");
    for (const auto [key, value] : nested.members()) {
      if (context->keywordOf(key.text()) == Keyword::Value) fail(key, "invalid @nest value", "@value cannot be nested");
      if (key.is("@context")) warnings_.add(key.line(), "a @context directly under @nest has no effect");
    }
    readMembers({context, name}, nested, draft);
  }
}

}  // namespace weir::jsonld
