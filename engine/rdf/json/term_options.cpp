// The entries of a term's definition that depend on no other term (JSON-LD 1.1 API §4.2.2).

#include "engine/rdf/json/term_definer.hpp"

namespace weir::jsonld {
namespace {

using enum Keyword;

Keywords readContainer(const json::Value& container, bool isReverse) {
  Keywords kinds;
  if (container.isNull()) return kinds;
  for (const json::Value& item : container.items()) kinds.add(keywordNamed(item.text()));
  if (isReverse) {
    require(kinds.within({Set, Index}), container, "invalid reverse property", "the container @set or @index");
  }
  const bool valid = kinds == Keywords{List} || kinds.within({Set, Graph, Id}) || kinds.within({Set, Graph, Index}) ||
                     kinds.within({Set, Language}) || kinds.within({Set, Type});
  require(
      valid && kinds != Keywords{}, container, "invalid container mapping",
      "@list, or one of @graph, @id, @index, @language and @type with or without @set, or @graph with @id or @index");
  return kinds;
}

void readPrefix(const json::Value& prefix, Term& term) {
  if (term.name.find_first_of(":/") != std::string::npos) {
    fail(prefix, "invalid term definition", "a term with ':' or '/' cannot have @prefix");
  }
  require(prefix.isBoolean(), prefix, "invalid @prefix value", "true or false");
  term.meaning.isPrefix = prefix.isTrue();
  if (prefix.isTrue() && term.keyword != NotAKeyword) {
    fail(prefix, "invalid term definition", "a keyword's alias cannot be a prefix");
  }
}

}  // namespace

void readTermOptions(const json::Value& definition, Term& term) {
  Term::Meaning& meaning = term.meaning;
  for (const auto [key, value] : definition.members()) {
    switch (keywordNamed(key.text())) {
      case Container: meaning.container = readContainer(value, meaning.isReverse); break;
      case Prefix: readPrefix(value, term); break;
      case Protected:
        require(value.isBoolean(), value, "invalid @protected value", "true or false");
        term.isProtected = value.isTrue();
        break;
      case Language:
        require(value.isString() || value.isNull(), value, "invalid language mapping", "a string or null");
        if (!meaning.type.empty()) break;
        meaning.language.emplace(value.isNull() ? std::nullopt : std::optional<std::string>(value.text()));
        break;
      case Direction:
        requireDirection(value);
        meaning.direction = value.text();
        break;
      case Nest:
        require(value.is("@nest") || (value.isString() && keywordNamed(value.text()) == NotAKeyword), value,
                "invalid @nest value", "@nest or a term");
        meaning.nest = value.text();
        break;
      case Id:
      case Reverse:
      case Type:
      case Index:
      case Keyword::Context: break;
      default: fail(key, "invalid term definition", "a term's definition cannot have the key " + describe(key));
    }
  }
  if (!meaning.container.has(Type)) return;
  if (meaning.type.empty()) meaning.type = "@id";
  if (meaning.type != "@id" && meaning.type != "@vocab") {
    fail(definition, "invalid type mapping", "with the container @type, the type must be @id or @vocab");
  }
}

}  // namespace weir::jsonld
