#include <fmt/core.h>

#include "grammar/combinators.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate.hpp"

namespace weir::syntax {
namespace {

using ast::Pattern;
using Kind = Pattern::Kind;
using Row = std::vector<std::optional<ast::Term>>;

bool dataValue(Parser& in, std::optional<ast::Term>& out) {
  return run(in, fill(iri, out) | fill(literal, out) | keyword("UNDEF"));
}

bool singleValue(Parser& in, Row& out) {
  return run(in, append(dataValue, out));
}

bool dataRow(Parser& in, ast::Values& out) {
  const Position position = in.position();
  Row row;
  if (!run(in, symbol("(") > *append(dataValue, row) > symbol(")"))) return false;
  if (row.size() != out.variables.size()) {
    throw InputError(
        fmt::format("a row of VALUES needs one value for each variable: {}, not {}", out.variables.size(), row.size()),
        position);
  }
  out.rows.push_back(std::move(row));
  return true;
}

auto opens(const char* word, Pattern& out, Kind kind) {
  return keyword(word) > set(out.kind, kind);
}

bool groupOrUnion(Parser& in, Pattern& out) {
  const auto group = append(groupGraphPattern, out.members);
  if (!run(in, group > *(keyword("UNION") > group))) return false;
  out.kind = Kind::Union;
  if (out.members.size() == 1) out = Pattern(std::move(out.members.front()));
  return true;
}

/// What stands before the group of an OPTIONAL, a GRAPH and their like.
bool blockHead(Parser& in, Pattern& out) {
  const auto name = rule(variableOrIri, out.name);
  const auto itsWindow = rule(window, out.window);
  const auto noteWindow = act([&] {
    if (out.name.kind == ast::Term::Kind::Iri) in.windowsRead.push_back(out.name);
  });
  return run(in, opens("OPTIONAL", out, Kind::Optional) | opens("MINUS", out, Kind::Minus) |
                     (opens("GRAPH", out, Kind::Graph) > name) |
                     (opens("WINDOW", out, Kind::Window) > name > noteWindow) |
                     (opens("STREAM", out, Kind::Stream) > ((name > itsWindow) | (itsWindow > name))) |
                     (opens("SERVICE", out, Kind::Service) > -(keyword("SILENT") > set(out.silent, true)) > name));
}

bool bind(Parser& in, Pattern& out) {
  return run(in, opens("BIND", out, Kind::Bind) > symbol("(") > fill(expression, out.expression) > keyword("AS") >
                     rule(variable, out.name) > symbol(")"));
}

bool patternNotTriples(Parser& in, Pattern& out) {
  out.position = in.position();
  const auto block = rule(blockHead, out) > append(groupGraphPattern, out.members);
  const auto filter = opens("FILTER", out, Kind::Filter) > fill(constraint, out.expression);
  const auto values = rule(inlineData, out.values) > set(out.kind, Kind::Values);
  return run(in, "a keyword such as FILTER", rule(groupOrUnion, out) | block | filter | rule(bind, out) | values);
}

bool triplesPattern(Parser& in, Pattern& out) {
  out.kind = Kind::Triples;
  out.position = in.position();
  return triplesBlock(in, out.triples);
}

}  // namespace

bool groupGraphPattern(Parser& in, Pattern& out) {
  out.position = in.position();
  const auto triples = -append(triplesPattern, out.members);
  const auto members = triples > *(append(patternNotTriples, out.members) > -symbol(".") > triples);
  if (!run(in, symbol("{") > (append(subSelect, out.members) | members) > symbol("}"))) return false;
  checkGroup(in, out);
  return true;
}

bool inlineData(Parser& in, ast::Values& out) {
  const auto aVariable = append(variable, out.variables);
  const auto oneVariable = aVariable > symbol("{") > *append(singleValue, out.rows);
  const auto full = symbol("(") > *aVariable > symbol(")") > symbol("{") > *rule(dataRow, out);
  if (!run(in, keyword("VALUES") > (oneVariable | full) > symbol("}"))) return false;
  checkValues(out);
  return true;
}

}  // namespace weir::syntax
