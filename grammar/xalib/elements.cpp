// The elements of a Where clause.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "grammar/builtins.hpp"
#include "grammar/xalib/terms.hpp"

namespace weir::syntax::xalib {
namespace {

using ast::Expression;
using ast::Goal;
using Kind = Goal::Kind;

/// Arrays among the values stand for their items.
void spread(std::span<const Value> values, std::vector<const Value*>& out) {
  for (const Value& value : values) value.kind == Value::Kind::Array ? spread(value.items, out) : out.push_back(&value);
}

Goal withElements(Kind kind, std::span<const Value> values, const Terms& terms, Position position) {
  std::vector<const Value*> elements;
  spread(values, elements);
  Goal goal{.kind = kind, .position = position};
  for (const Value* each : elements) goal.parts.push_back(element(*each, terms));
  return goal;
}

Goal around(Kind kind, Goal part) {
  Goal goal{.kind = kind, .position = part.position};
  goal.parts.push_back(std::move(part));
  return goal;
}

template <Kind GoalKind>
Goal ofElements(const Value& call, const Terms& terms) {
  return withElements(GoalKind, call.items, terms, call.position);
}

Goal optional(const Value& call, const Terms& terms) {
  return around(Kind::Optional, ofElements<Kind::Group>(call, terms));
}

template <Kind GoalKind>
Goal ofTerms(const Value& call, const Terms& terms) {
  Goal goal{.kind = GoalKind, .position = call.position};
  for (const Value& each : call.items) goal.terms.push_back(terms.term(each));
  return goal;
}

Goal graph(const Value& call, const Terms& terms) {
  const Value& selector = call.items[0];
  const ast::Term name = selector.kind == Value::Kind::Name ? terms.variable(selector) : terms.resource(selector);
  Goal from = around(Kind::From, withElements(Kind::Group, std::span(call.items).subspan(1), terms, call.position));
  from.parts.push_back({.parts = {{.kind = Kind::EachGraph, .terms = {name}, .position = call.position},
                                  {.kind = Kind::Source, .terms = {name}, .position = call.position}}});
  return from;
}

/// With the variable bound it is a test, which succeeds once however often the value is listed.
Goal in(const Value& call, const Terms& terms) {
  const ast::Term variable = terms.variable(call.items.back());
  std::vector<const Value*> values;
  spread(std::span(call.items).first(call.items.size() - 1), values);
  Goal goal{.kind = Kind::Union, .position = call.position};
  std::set<std::tuple<ast::Term::Kind, std::string, std::string>> seen;
  for (const Value* each : values) {
    ast::Term constant = terms.constant(*each);
    if (!seen.emplace(constant.kind, constant.value, constant.datatype).second) continue;
    goal.parts.push_back(unify(variable, std::move(constant)));
  }
  return goal;
}

Expression operandOf(ast::Term term) {
  const Position position = term.position;
  return {.term = std::move(term), .position = position};
}

/// The first three arguments. A regular expression becomes a literal of its text.
Expression operationOf(const Value& call, const Terms& terms, const std::vector<std::string>& names,
                       std::string_view what) {
  const Value& name = expect(call.items[1], Value::Kind::String, what);
  choose(name.text, names, what, name.position);
  const Value& right = call.items[2];
  const bool takesRegex = name.text.ends_with('~') || name.text == "match";
  if (takesRegex) expect(right, Value::Kind::Regex, "a regular expression such as /^a/");
  const ast::Term second =
      takesRegex ? ast::Term{ast::Term::Kind::Literal, right.text, {}, {}, right.position} : terms.term(right);
  return ast::operation(name.text, {operandOf(terms.term(call.items[0])), operandOf(second)}, call.position);
}

Goal filter(const Value& call, const Terms& terms) {
  return {.kind = Kind::Filter,
          .expression = operationOf(call, terms, {"==", "!=", "<", "<=", ">", ">=", "=~", "!~"}, "an operation"),
          .position = call.position};
}

Goal fun(const Value& call, const Terms& terms) {
  Expression value = operationOf(call, terms, {"+", "-", "*", "/", "%", "match", "concat"}, "a function");
  if (value.term.value.size() == 1) {
    // Arithmetic on what is no integer gives NaN, and so does that on an unbound variable.
    value = {.kind = Expression::Kind::Builtin,
             .builtin = ast::Builtin::Coalesce,
             .arguments = {value, operandOf({ast::Term::Kind::Literal, "NaN"})},
             .position = call.position};
  }
  return {
      .kind = Kind::Unify, .terms = {terms.variable(call.items[3])}, .expression = value, .position = call.position};
}

Goal isBound(const Value& call, const Terms& terms) {
  const Expression test{.kind = Expression::Kind::Builtin,
                        .builtin = ast::Builtin::Bound,
                        .arguments = {operandOf(terms.variable(call.items[0]))},
                        .position = call.position};
  return {.kind = Kind::Filter, .expression = test, .position = call.position};
}

struct Element {
  std::string_view name;
  std::string_view parameters;
  std::size_t fewest;
  std::size_t most;
  Goal (*read)(const Value& call, const Terms& terms);
};

constexpr auto elements = std::to_array<Element>({
    {"Group", "elements…", 0, anyNumber, ofElements<Kind::Group>},
    {"Optional", "elements…", 0, anyNumber, optional},
    {"Union", "elements…", 0, anyNumber, ofElements<Kind::Union>},
    {"Graph", "graph, elements…", 1, anyNumber, graph},
    {"Triple", "subject, predicate, object", 3, 3, ofTerms<Kind::Triplet>},
    {"Resources", "resource", 1, 1, ofTerms<Kind::Resources>},
    {"ArcsOut", "subject, predicate", 2, 2, ofTerms<Kind::ArcsOut>},
    {"ArcsIn", "object, predicate", 2, 2, ofTerms<Kind::ArcsIn>},
    {"In", "values…, variable", 1, anyNumber, in},
    {"Filter", "operand, operation, operand", 3, 3, filter},
    {"Fun", "operand, function, operand, variable", 4, 4, fun},
    {"IsBound", "variable", 1, 1, isBound},
});

}  // namespace

Goal element(const Value& value, const Terms& terms) {
  if (value.kind == Value::Kind::Array) return ofElements<Kind::Group>(value, terms);
  expect(value, Value::Kind::Call, "an element such as Triple(…)");
  std::vector<std::string> names(elements.size());
  std::ranges::transform(elements, names.begin(), &Element::name);
  const Element& found = elements[choose(value.text, names, "an element", value.position)];
  if (const std::size_t given = value.items.size(); given < found.fewest || given > found.most) {
    throw InputError(fmt::format("expected {}({}), but this has {} argument{}", found.name, found.parameters, given,
                                 given == 1 ? "" : "s"),
                     value.position);
  }
  return found.read(value, terms);
}

}  // namespace weir::syntax::xalib
