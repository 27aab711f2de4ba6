#include "engine/rdf/json/expander.hpp"

#include <algorithm>
#include <iterator>

#include "grammar/iri.hpp"

namespace weir::jsonld {
namespace {

using enum Keyword;

/// A value, or a mere reference to a node, stays within the reach of a context that does not propagate (step 7).
bool startsNewNode(const jsonld::Context& context, const json::Value& object) {
  Keywords keys;
  for (const json::Member member : object.members()) keys.add(context.keywordOf(member.key.text()));
  return !keys.has(Value) && keys != Keywords{Id};
}

}  // namespace

std::vector<Item> Expander::expandTop(const json::Value& element) {
  std::vector<Item> items;
  const Shape shape = expand({contexts_.initial(), {}}, element, items);
  const bool isRoot = &element == &origin_->document.root();
  if (isRoot && shape == Shape::Single && items[0].isGraphObject && items[0].kind == Item::Kind::Anonymous) {
    return std::move(items[0].entries[0].items);
  }
  return items;
}

std::vector<Item> Expander::expandRecord(const json::Value& object, const ContextPointer& context,
                                         const json::Value* time) {
  isRecord_ = true;
  recordTime_ = time;
  std::vector<Item> items;
  expand({context, {}}, object, items);
  return items;
}

Expander::Shape Expander::expand(const Place& place, const json::Value& element, std::vector<Item>& out) {
  if (element.isNull()) return Shape::Nothing;
  if (element.isObject()) return expandObject(place, element, out);
  if (element.isArray()) {
    expandArray(place, element, out);
    return Shape::Array;
  }
  const ContextPointer context =
      contexts_.applyScoped(place.context, place.context->find(place.property), Scope::Property, element);
  out.push_back(expandScalar(*context, place.property, element));
  return Shape::Single;
}

void Expander::expandArray(const Place& place, const json::Value& array, std::vector<Item>& out) {
  const Term* term = place.context->find(place.property);
  const bool inList = term != nullptr && term->meaning.container.has(List);
  for (const json::Value& element : array.items()) {
    const auto before = std::ssize(out);
    if (expand(place, element, out) != Shape::Array || !inList) continue;
    std::vector<Item> members(std::move_iterator(out.begin() + before), std::move_iterator(out.end()));
    out.erase(out.begin() + before, out.end());
    out.push_back(listOf(element, std::move(members)));
  }
}

// Value Expansion (§5.3)
Item Expander::expandScalar(const jsonld::Context& context, std::string_view property, const json::Value& scalar) {
  const Term* term = context.find(property);
  const std::string_view type = term != nullptr ? term->meaning.type : std::string_view();
  if (!type.empty() && !type.starts_with('@')) return literalOf(scalar, std::string(type));
  if (!scalar.isString()) return literalOf(scalar, {});
  if (type == "@id") return nodeNamed(scalar, context.expandIri(scalar, RelativeTo::Base));
  if (type == "@vocab") return nodeNamed(scalar, context.expandIri(scalar, RelativeTo::VocabularyOrBase));
  return stringOf(scalar, term != nullptr && term->meaning.language ? *term->meaning.language : context.language);
}

Expander::Shape Expander::expandObject(const Place& place, const json::Value& object, std::vector<Item>& out) {
  Draft draft{.item = {.source = &object}, .typeContext = contextOfObject(place, object)};
  const ContextPointer context = withTypeContexts(draft.typeContext, object);
  readMembers({context, place.property}, object, draft);
  return finish(draft, *context, out);
}

// Steps 7 to 9
ContextPointer Expander::contextOfObject(const Place& place, const json::Value& object) {
  const ContextPointer& outer = place.context;
  const bool reverts = outer->previous && !place.inMap && startsNewNode(*outer, object);
  ContextPointer context =
      contexts_.applyScoped(reverts ? outer->previous : outer, outer->find(place.property), Scope::Property, object);
  const json::Value* local = object.find("@context");
  return local != nullptr ? contexts_.applyEmbedded(context, *local, origin_) : context;
}

// Step 11
ContextPointer Expander::withTypeContexts(const ContextPointer& context, const json::Value& object) {
  std::vector<std::pair<std::string_view, const json::Value*>> scoped;
  for (const auto [key, value] : object.members()) {
    if (context->keywordOf(key.text()) != Type) continue;
    for (const json::Value& type : value.items()) {
      const Term* term = type.isString() ? context->find(type.text()) : nullptr;
      if (term != nullptr && term->context != nullptr) scoped.emplace_back(key.text(), &type);
    }
  }
  std::ranges::sort(scoped, {}, [](const auto& each) { return std::pair(each.first, each.second->text()); });
  ContextPointer result = context;
  for (const auto& [key, type] : scoped) {
    result = contexts_.applyScoped(result, context->find(type->text()), Scope::Type, *type);
  }
  return result;
}

// Step 13
void Expander::readMembers(const Place& place, const json::Value& object, Draft& draft) {
  for (const json::Member member : object.members()) {
    const Keyword keyword = place.context->keywordOf(member.key.text());
    if (keyword == NotAKeyword) {
      readProperty(place.context, member, draft);
      continue;
    }
    sawKeyword_ = true;
    if (keyword != Keyword::Context) readKeyword(place, keyword, member, draft);
  }
}

// Steps 15 to 18
Expander::Shape Expander::finish(Draft& draft, const jsonld::Context& context, std::vector<Item>& out) {
  const Keywords keys = draft.keys;
  const json::Value& object = *draft.item.source;
  if (keys.has(Value)) {
    std::optional<Item> literal = valueObject(draft);
    if (!literal) return Shape::Nothing;
    out.push_back(std::move(*literal));
  } else if (keys.hasAny({List, Set})) {
    if (!keys.within({List, Index}) && !keys.within({Set, Index})) {
      fail(object, "invalid set or list object", "beside @list or @set there may only be @index");
    }
    if (keys.has(Set)) {
      std::ranges::move(draft.members, std::back_inserter(out));
      return draft.setShape;
    }
    out.push_back(checkedList(context, object, std::move(draft.members)));
  } else if (keys == Keywords{Language}) {
    warnings_.add(object.line(), "an object with @language and no @value is dropped");
    return Shape::Nothing;
  } else {
    draft.item.isGraphObject = keys.has(Graph) && keys.within({Graph, Id, Index});
    out.push_back(std::move(draft.item));
  }
  return Shape::Single;
}

std::optional<Item> Expander::valueObject(const Draft& draft) {
  const json::Value& value = *draft.value;
  if (!draft.keys.within({Value, Type, Index}) && !draft.keys.within({Value, Language, Direction, Index})) {
    fail(*draft.item.source, "invalid value object",
         "beside @value there may only be @index, and either @type or @language and @direction");
  }
  std::string datatype;
  if (draft.type != nullptr && draft.type->isString()) {
    datatype = draft.typeContext->expandIri(*draft.type, RelativeTo::VocabularyOrBase).value_or("");
  }
  if (datatype == "@json") return literalOf(value, datatype);
  require(!value.isArray() && !value.isObject(), value, "invalid value object value",
          "a string, a number, true, false or null");
  if (value.isNull()) return std::nullopt;
  if (draft.language != nullptr) {
    require(value.isString(), value, "invalid language-tagged value", "a string beside @language");
    return stringOf(value, std::string(draft.language->text()));
  }
  if (draft.type != nullptr) {
    require(!datatype.empty() && !isBlankName(datatype) && !hasKeywordForm(datatype) && hasOnlyIriCharacters(datatype),
            *draft.type, "invalid typed value", "one IRI as the type of a value");
  }
  return literalOf(value, std::move(datatype));
}

Item Expander::checkedList(const jsonld::Context& context, const json::Value& source, std::vector<Item> members) {
  for (const Item& member : members) {
    if (member.kind == Item::Kind::List && member.source->isObject() && !context.declaresVersion) {
      fail(*member.source, "list of lists",
           R"(a @list in a list is JSON-LD 1.1, and needs "@version": 1.1 in the context)");
    }
  }
  return listOf(source, std::move(members));
}

}  // namespace weir::jsonld
