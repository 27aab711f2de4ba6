// SPARQL 1.1 §17.4.2 and §17.5.

#include <algorithm>

#include "engine/expression/function.hpp"
#include "engine/term/vocabulary.hpp"
#include "engine/value/cast.hpp"
#include "grammar/iri.hpp"

namespace weir::expr {
namespace {

Function typeTest(bool (*test)(Type)) {
  return {[test](Arguments arguments) { return Value::ofBoolean(test(arguments[0].type())); }, {1}};
}

Value sameTerm(const Value& a, const Value& b) {
  return Value::ofBoolean(a.spelled().view() == b.spelled().view());
}

Value str(const Value& term) {
  if (term.type() == Type::String) return term;
  if (term.type() == Type::Blank) return {};
  return term.view() ? Value::ofString(term.text()) : Value::ofString(term.canonicalText());
}

Value lang(const Value& literal) {
  return isLiteral(literal.type()) ? Value::ofString(literal.language()) : Value();
}

Value datatype(const Value& literal) {
  if (literal.type() == Type::String) return Value::fromKey(iriKey(vocabulary::xsdString));
  if (literal.type() == Type::LangString) return Value::fromKey(iriKey(vocabulary::rdfLangString));
  return isLiteral(literal.type()) ? Value::fromKey(iriKey(literal.spelled().view().datatype())) : Value();
}

Value iri(const Value& reference, const std::string& base) {
  if (reference.type() == Type::Iri) return reference;
  if (reference.type() != Type::String || !hasOnlyIriCharacters(reference.text())) return {};
  const std::string resolved = resolveIri(base, reference.text());
  return hasOnlyIriCharacters(resolved) ? Value::fromKey(iriKey(resolved)) : Value();
}

Value strDt(const Value& text, const Value& type) {
  if (text.type() != Type::String || type.type() != Type::Iri || type.text() == vocabulary::rdfLangString) return {};
  return Value::fromKey(literalKey(text.text(), type.text()));
}

/// The production LANGTAG, without its `@`.
bool isLanguageTag(std::string_view tag) {
  bool inSubtag = false;
  char previous = '-';
  for (const char c : tag) {
    const bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (c == '-' ? previous == '-' : !letter && !(inSubtag && c >= '0' && c <= '9')) return false;
    inSubtag = inSubtag || c == '-';
    previous = c;
  }
  return previous != '-';
}

Value strLang(const Value& text, const Value& tag) {
  if (text.type() != Type::String || tag.type() != Type::String || !isLanguageTag(tag.text())) return {};
  return Value::ofString(text.text(), tag.text());
}

/// A cast to a type that restricts `base`, such as xsd:byte.
Value castToRestriction(const Value& value, Type base, const std::string& datatype) {
  const Value converted = xsd::cast(value, base);
  if (!converted) return {};
  const Value restricted = Value::fromKey(literalKey(converted.canonicalText(), datatype));
  return restricted.type() == base ? restricted : Value();
}

}  // namespace

std::optional<Function> termFunction(ast::Builtin builtin, const std::string& base) {
  using ast::Builtin;
  switch (builtin) {
    case Builtin::SameTerm: return binaryFunction(sameTerm);
    case Builtin::IsIri: return typeTest([](Type type) { return type == Type::Iri; });
    case Builtin::IsBlank: return typeTest([](Type type) { return type == Type::Blank; });
    case Builtin::IsLiteral: return typeTest(xsd::isLiteral);
    case Builtin::IsNumeric: return typeTest(xsd::isNumeric);
    case Builtin::Str: return unaryFunction(str);
    case Builtin::Lang: return unaryFunction(lang);
    case Builtin::Datatype: return unaryFunction(datatype);
    case Builtin::Iri: return Function{[base](Arguments arguments) { return iri(arguments[0], base); }, {1}};
    case Builtin::StrDt: return binaryFunction(strDt);
    case Builtin::StrLang: return binaryFunction(strLang);
    default: return std::nullopt;
  }
}

std::optional<Function> castFunction(std::string_view iri) {
  if (!iri.starts_with(vocabulary::xsd)) return std::nullopt;
  const Datatype target = datatypeOf(TermView(literalKey("", iri)));
  const Type type = xsd::typeOf(target);
  if (type == Type::Opaque) return std::nullopt;
  if (target == Datatype::DerivedInteger || iri.ends_with("#dateTimeStamp")) {
    return Function{
        [type, name = std::string(iri)](Arguments arguments) { return castToRestriction(arguments[0], type, name); },
        {1}};
  }
  return Function{[type](Arguments arguments) { return xsd::cast(arguments[0], type); }, {1}};
}

}  // namespace weir::expr
