#include "engine/rdf/json/rdf_json.hpp"

#include "engine/json/fault.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

void require(bool fits, const json::Value& value, std::string_view expected) {
  if (!fits) throw json::Fault(value.start(), "RDF/JSON needs " + std::string(expected) + ", not " + describe(value));
}

bool isTermType(const json::Value* type) {
  return type != nullptr && (type->is("uri") || type->is("literal") || type->is("bnode"));
}

class TermReader {
public:
  TermReader(std::string_view base, TermKeeper& terms) : base_(base), terms_(terms) {}

  TermView iri(const json::Value& string) { return terms_.iri(resolved(string)); }

  TermView subject(const json::Value& key) {
    return key.text().starts_with("_:") ? terms_.blank(key.text().substr(2)) : iri(key);
  }

  TermView object(const json::Value& object) {
    require(object.isObject(), object, R"(an object with "type" and "value")");
    for (const auto [key, value] : object.members()) {
      require(key.is("type") || key.is("value") || key.is("lang") || key.is("datatype"), key,
              R"(the key "type", "value", "lang" or "datatype")");
      require(value.isString(), value, "a string");
    }
    const json::Value* type = object.find("type");
    const json::Value* value = object.find("value");
    if (type == nullptr || value == nullptr) {
      throw json::Fault(object.start(), R"(RDF/JSON needs both "type" and "value" here)");
    }
    require(isTermType(type), *type, R"(the type "uri", "literal" or "bnode")");
    const json::Value* language = object.find("lang");
    const json::Value* datatype = object.find("datatype");
    if (type->is("literal")) return literal(value->text(), language, datatype);
    require(language == nullptr && datatype == nullptr, *type, R"(the type "literal" beside "lang" or "datatype")");
    if (type->is("uri")) return iri(*value);
    require(value->text().starts_with("_:"), *value, R"(a blank node such as "_:b1")");
    return subject(*value);
  }

private:
  TermView literal(std::string_view text, const json::Value* language, const json::Value* datatype) {
    if (language == nullptr) return terms_.literal(text, datatype != nullptr ? resolved(*datatype) : "");
    require(isLanguageTag(language->text()), *language, "a language tag");
    if (datatype != nullptr) {
      require(datatype->is(vocabulary::rdfLangString), *datatype, R"(rdf:langString or no datatype beside "lang")");
    }
    return terms_.tagged(text, language->text());
  }

  [[nodiscard]] std::string resolved(const json::Value& string) const {
    require(hasOnlyIriCharacters(string.text()) && !string.text().starts_with("_:"), string, "an IRI");
    return resolveIri(base_, string.text());
  }

  std::string_view base_;
  TermKeeper& terms_;
};

}  // namespace

bool looksLikeRdfJson(const json::Value& root) {
  bool hasTerm = false;
  for (const auto [subject, properties] : root.members()) {
    if (subject.text().starts_with('@')) return false;
    for (const auto [predicate, objects] : properties.members()) {
      if (predicate.text().starts_with('@')) return false;
      for (const json::Value& object : objects.items()) {
        if (object.find("@context") != nullptr) return false;
        hasTerm = hasTerm || isTermType(object.find("type")) ||
                  (object.find("value") != nullptr && isAbsoluteIri(predicate.text()));
      }
    }
  }
  return hasTerm;
}

void readRdfJson(const json::Value& root, std::string_view base, TermKeeper& terms, BlockBuilder& output) {
  TermReader reader(base, terms);
  require(root.isObject(), root, "an object of subjects");
  for (const auto [subjectKey, properties] : root.members()) {
    const TermView subject = reader.subject(subjectKey);
    require(properties.isObject(), properties, "an object of predicates");
    for (const auto [predicateKey, objects] : properties.members()) {
      const TermView predicate = reader.iri(predicateKey);
      require(objects.isArray(), objects, "an array of values");
      for (const json::Value& object : objects.items()) {
        output.list().push_back({subject, predicate, reader.object(object), {}, object.line()});
      }
    }
  }
}

}  // namespace weir
