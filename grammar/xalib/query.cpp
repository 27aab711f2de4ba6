// The query object and its clauses.

#include "grammar/xalib/query.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "grammar/combinators.hpp"
#include "grammar/iri.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/xalib/terms.hpp"
#include "grammar/xalib/tokens.hpp"

namespace weir::syntax::xalib {
namespace {

using Kind = Value::Kind;

/// An object whose keys are known, and each there once.
class Members {
public:
  Members(const Value& object, const std::vector<std::string>& keys, std::string_view what) : object_(object) {
    for (const Value& member : object.items) {
      choose(member.key, keys, what, member.keyPosition);
      if (find(member.key) != &member) throw InputError(member.key + " is given twice", member.keyPosition);
    }
  }

  [[nodiscard]] const Value* find(std::string_view key) const {
    const auto found = std::ranges::find(object_.items, key, &Value::key);
    return found == object_.items.end() ? nullptr : &*found;
  }

  [[nodiscard]] const Value& required(std::string_view key) const {
    if (!find(key)) throw InputError(fmt::format("this object needs the member {}", key), object_.position);
    return *find(key);
  }

  [[nodiscard]] bool flag(std::string_view key) const {
    const Value* value = find(key);
    if (!value) return false;
    return choose(expect(*value, Kind::Name, "true or false").text, {"false", "true"}, "a boolean", value->position) !=
           0;
  }

  [[nodiscard]] std::span<const Value> list(std::string_view key) const {
    if (!find(key)) return {};
    return expect(*find(key), Kind::Array, "an array").items;
  }

private:
  const Value& object_;
};

ast::RowStyle styleOf(const Members& clauses, const std::string& base) {
  ast::RowStyle style;
  if (const Value* start = clauses.find("startDelimiter")) {
    style.start = expect(*start, Kind::String, "a string").text;
    if (style.start.empty()) throw InputError("startDelimiter cannot be empty", start->position);
  }
  if (const Value* end = clauses.find("endDelimiter")) style.end = expect(*end, Kind::String, "a string").text;
  const Value* prefixes = clauses.find("Prefix");
  if (!prefixes) return style;
  std::set<std::string> seen;
  for (const Value& each : expect(*prefixes, Kind::Object, "an object of prefixes").items) {
    const std::string& iri = expect(each, Kind::String, "an IRI").text;
    if (matchName(each.key) != each.key.size()) throw InputError("a prefix must be a name", each.keyPosition);
    if (!seen.insert(each.key).second) throw InputError("this prefix is given twice", each.keyPosition);
    if (iri.empty() || !hasOnlyIriCharacters(iri)) throw InputError("this is not an IRI", each.position);
    style.prefixes.push_back({each.key, resolveIri(base, iri)});
  }
  return style;
}

ast::Window windowOf(Parser& outer, const Value& value) {
  const std::string& text = expect(value, Kind::String, "a window such as \"RANGE 1m STEP 10s\"").text;
  ast::Window found;
  try {
    Parser in(text.starts_with('[') ? text : '[' + text + ']', {});
    runToEnd(in, rule(window, found));
    for (const ast::Warning& warning : in.warnings) outer.warnings.push_back({warning.text, value.position});
  } catch (const InputError& error) {
    throw InputError(std::string("in this window: ") + error.what(), value.position);
  }
  return found;
}

void addSources(Parser& in, std::span<const Value> sources, bool named, const Terms& terms, ast::Query& out) {
  for (const Value& source : sources) {
    if (source.kind != Kind::Object) {
      (named ? out.fromNamed : out.from).push_back(terms.resource(source));
      continue;
    }
    const Members members(source, {"Stream", "Window"}, "a member of a data source");
    out.windows.push_back({.named = named,
                           .stream = terms.resource(members.required("Stream")),
                           .window = windowOf(in, members.required("Window")),
                           .position = source.position});
  }
}

ast::Select selectOf(const Members& clauses, const Terms& terms) {
  ast::Select select{.distinct = clauses.flag("Distinct"), .position = clauses.required("Select").position};
  std::set<std::string> seen;
  for (const Value& each : clauses.list("Select")) {
    select.projection.push_back({terms.variable(each)});
    if (!seen.insert(each.text).second) throw InputError("this variable is selected twice", each.position);
  }
  if (const Value* limit = clauses.find("Limit")) {
    if (integerOf(*limit) < 0) throw InputError("Limit cannot be negative", limit->position);
    select.limit = integerOf(*limit);
  }
  return select;
}

const Value& queryObjectIn(const std::vector<Value>& statements, Position end) {
  const auto first = std::ranges::find(statements, Kind::Object, &Value::kind);
  if (first == statements.end()) throw InputError("expected the query, as in { Select: […], Where: […] }", end);
  const auto second = std::ranges::find(first + 1, statements.end(), Kind::Object, &Value::kind);
  if (second != statements.end()) throw InputError("a text holds one query, and this is a second", second->position);
  return *first;
}

}  // namespace

ast::Query query(Parser& in) {
  const std::vector<Value> statements = script(in);
  const Value& object = queryObjectIn(statements, in.position());
  const Members clauses(object,
                        {"Prefix", "startDelimiter", "endDelimiter", "Select", "From", "With", "Where", "Limit",
                         "Distinct", "RDFResults"},
                        "a clause");
  const ast::RowStyle style = styleOf(clauses, in.base);
  Terms terms(in, style);
  for (const Value& statement : statements) {
    if (&statement != &object) terms.declare(statement);
  }

  ast::Query out{.base = in.base, .select = selectOf(clauses, terms)};
  addSources(in, clauses.list("From"), false, terms, out);
  addSources(in, clauses.list("With"), true, terms, out);
  const auto program = std::make_shared<ast::Program>();
  program->main.body.parts = terms.takeInitialValues();
  program->main.body.parts.push_back(element(clauses.required("Where"), terms));
  if (!clauses.flag("RDFResults")) program->rowStyle = style;
  out.program = program;
  return out;
}

}  // namespace weir::syntax::xalib
