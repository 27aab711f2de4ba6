#include "grammar/characters.hpp"
#include "grammar/combinators.hpp"
#include "grammar/sparql/first_keyword.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate.hpp"

namespace weir::syntax {
namespace {

using ast::Query;
using ast::QueryForm;
using ast::StreamOperator;

bool streamOperator(Parser& in, Query& out) {
  const Position position = in.position();
  StreamOperator found = StreamOperator::Rstream;
  const auto name = keyword("RSTREAM") | (keyword("ISTREAM") > set(found, StreamOperator::Istream)) |
                    (keyword("DSTREAM") > set(found, StreamOperator::Dstream));
  if (!run(in, name)) return false;
  if (out.streamOperator && out.streamOperator != found) {
    throw InputError("this conflicts with the stream operator before it; keep one of RSTREAM, ISTREAM and DSTREAM",
                     position);
  }
  out.streamOperator = found;
  return true;
}

/// Rarely what is missing after a query form's keyword, so errors do not list it.
bool formOperator(Parser& in, Query& out) {
  run(in, {}, rule(streamOperator, out));
  return true;
}

bool registeredName(Parser& in, std::string_view& out) {
  constexpr std::string_view description = "a name for the query";
  for (const Matcher matcher : {matchIriReference, matchPrefixedName}) {
    out = in.token(matcher, description);
    if (!out.empty()) return true;
  }
  if (equalIgnoringCase(in.rest().substr(0, matchBareName(in.rest())), "AS")) return false;
  out = in.token(matchBareName, description);
  return !out.empty();
}

bool prologue(Parser& in, Query& out) {
  std::string_view name;
  run(in, *rule(declaration) > -(rule(registration, out, name) > *rule(declaration)));
  endPrologue(in, out, name);
  return true;
}

auto opens(const char* word, Query& out, QueryForm form) {
  return keyword(word) > set(out.form, form) > rule(formOperator, out);
}

bool datasetAndWhere(Parser& in, Query& out) {
  return run(in, *rule(datasetClause, out) > rule(whereClause, out.select));
}

bool selectQuery(Parser& in, Query& out) {
  const auto distinct = rule(distinctOrReduced, out.select) > rule(formOperator, out);
  return run(in, opens("SELECT", out, QueryForm::Select) > -distinct > rule(projections, out.select) >
                     rule(datasetAndWhere, out));
}

bool constructTemplate(Parser& in, Query& out) {
  return run(in, symbol("{") > -rule(triplesTemplate, out.constructTemplate) > symbol("}"));
}

/// CONSTRUCT WHERE, whose template is also its pattern.
bool shortConstruct(Parser& in, Query& out) {
  ast::Pattern& where = out.select.where;
  const auto locate = act([&] { where.position = in.position(); });
  run(in, *rule(datasetClause, out) > keyword("WHERE") > locate > rule(constructTemplate, out));
  if (out.constructTemplate.empty()) return true;
  where.members.push_back(
      {.kind = ast::Pattern::Kind::Triples, .triples = out.constructTemplate, .position = where.position});
  return true;
}

bool constructQuery(Parser& in, Query& out) {
  const auto full = rule(constructTemplate, out) > rule(datasetAndWhere, out);
  return run(in, opens("CONSTRUCT", out, QueryForm::Construct) > (full | rule(shortConstruct, out)));
}

bool describeQuery(Parser& in, Query& out) {
  return run(in, opens("DESCRIBE", out, QueryForm::Describe) > (+append(variableOrIri, out.described) | symbol("*")) >
                     *rule(datasetClause, out) > -rule(whereClause, out.select));
}

bool queryForm(Parser& in, Query& out) {
  out.select.position = in.position();
  if (startsUpdate(in.word())) throw InputError("this is an update, but a query is expected here", in.position());
  const auto ask = opens("ASK", out, QueryForm::Ask) > rule(datasetAndWhere, out);
  return run(in, rule(selectQuery, out) | rule(constructQuery, out) | ask | rule(describeQuery, out));
}

}  // namespace

bool registration(Parser& in, Query& out, std::string_view& name) {
  static constexpr std::string_view period = "the period of COMPUTED EVERY";
  ast::Registration found{.position = in.position()};
  std::chrono::nanoseconds every{};
  const auto kind = keyword("QUERY") | (keyword("STREAM") > set(found.asStream, true)) | rule(streamOperator, out);
  const auto computed = keyword("COMPUTED") > keyword("EVERY") > rule(positiveDuration, period, every);
  if (!run(in, keyword("REGISTER") > kind > rule(registeredName, name) > -computed > keyword("AS"))) return false;
  if (every.count() != 0) found.computedEvery = every;
  out.registration = std::move(found);
  return true;
}

void endPrologue(Parser& in, Query& out, std::string_view name) {
  out.base = in.base;
  if (!out.registration) return;
  // Expanded last, because its prefix may be declared after it.
  const bool isIri = name.find_first_of("<:") != std::string_view::npos;
  out.registration->name = isIri ? expandIri(in, name) : std::string(name);
  if (out.registration->name.empty()) throw InputError("the query's name cannot be empty", in.positionOf(name));
}

Query sparqlQuery(Parser& in) {
  Query out;
  runToEnd(in, rule(prologue, out) > rule(queryForm, out) > rule(solutionModifiers, out.select));
  if (out.form == QueryForm::Select) checkProjection(out.select);
  checkStreamClauses(out, in.windowsRead);
  return out;
}

}  // namespace weir::syntax
