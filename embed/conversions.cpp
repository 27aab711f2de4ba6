#include "embed/conversions.hpp"

#include <fmt/format.h>

#include "engine/query/query_types.hpp"
#include "engine/rdf/encoding.hpp"
#include "engine/rdf/read.hpp"
#include "grammar/iri.hpp"
#include "grammar/parse.hpp"

namespace weir::embed {
namespace {

ast::Language internal(Language language) {
  if (language == Language::Tequila) return ast::Language::Tequila;
  return language == Language::XaLib ? ast::Language::XaLib : ast::Language::Sparql;
}

void requireBase(const std::string& base) {
  requireIri("base", base);
  if (!base.empty() && !isAbsoluteIri(base)) throw Error(fmt::format("the base '{}' is not an absolute IRI", base));
}

Term termOf(TermView term) {
  if (!term) return {};
  if (!term.isLiteral()) return {term.isIri() ? Term::Kind::Iri : Term::Kind::Blank, std::string(term.text())};
  return {Term::Kind::Literal, std::string(term.text()), std::string(term.datatype()), std::string(term.language())};
}

}  // namespace

void requireIri(std::string_view what, const std::string& text) {
  if (!hasOnlyIriCharacters(text)) throw Error(fmt::format("the {} '{}' is not an IRI", what, text));
}

ast::Query parsed(const Query& query) {
  requireBase(query.base);
  return withPublicErrors(
      [&] { return parseQuery(decodeText(query.text), {.base = query.base, .language = internal(query.language)}); });
}

Statements statementsOf(Document document) {
  requireBase(document.base);
  return withPublicErrors([&] {
    ReadOptions options{.base = document.base};
    if (!document.mediaType.empty()) options.syntax = syntaxOfMediaType(document.mediaType);
    return readRdf(std::move(document.text), options);
  });
}

Format formatFor(std::string_view name, const ast::Query& query, Delivery delivery) {
  std::vector<std::string_view> names;
  for (const Format format : formatsFor(resultKindOf(query), delivery)) {
    if (name == nameOf(format)) return format;
    names.push_back(nameOf(format));
  }
  throw Error(fmt::format("the format '{}' does not fit this query; choose from {}", name, fmt::join(names, ", ")));
}

Result resultOf(const Report& report) {
  Result result{.sequence = report.sequence, .variables = report.head->variables};
  if (report.sequence != 0) result.time = report.time;
  if (report.head->kind == ResultKind::Boolean) {
    result.boolean = report.boolean;
    return result;
  }
  if (report.head->kind == ResultKind::Graph) result.variables = {"subject", "predicate", "object"};
  result.rows.resize(report.rows.size());
  for (std::size_t row = 0; row < result.rows.size(); ++row) {
    result.rows[row].reserve(result.variables.size());
    for (std::size_t column = 0; column < result.variables.size(); ++column) {
      result.rows[row].push_back(termOf(report.rows.at(row, column)));
    }
  }
  return result;
}

}  // namespace weir::embed
