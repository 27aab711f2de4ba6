#pragma once

// The parts from which productions are written in Spirit X3.
//
// A production is a function `bool name(Parser&, Node& out)` that runs an X3 expression. Its parts write straight into
// `out` and no parser has an attribute, so there is one context type and little for the compiler to work out.
//
// One token always decides between alternatives: a production that fails has taken nothing, and one that has begun
// must finish. So sequences are joined with X3's `>`, nothing is parsed twice, and no action has to be undone.

#include <boost/spirit/home/x3.hpp>
#include <optional>
#include <utility>
#include <vector>

#include "grammar/parser.hpp"

namespace weir::syntax {

namespace x3 = boost::spirit::x3;

/// An X3 parser made of a function of the Parser.
template <class Function>
struct Step : x3::parser<Step<Function>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  explicit Step(Function given) : function(std::move(given)) {}

  template <class Context, class... Unused>
  bool parse(const char*& first, const char* /*last*/, const Context& context, const Unused&...) const {
    Parser& in = x3::get<Parser>(context);
    if (!function(in)) return false;
    first = in.rest().data();
    return true;
  }

  Function function;
};

template <class Grammar>
bool run(Parser& in, const Grammar& grammar) {
  const char* first = in.rest().data();
  return grammar.parse(first, first + in.rest().size(), x3::make_context<Parser>(in), x3::unused, x3::unused);
}

/// A syntax error names `description` in place of the tokens with which `grammar` can start.
template <class Grammar>
bool run(Parser& in, std::string_view description, const Grammar& grammar) {
  const std::size_t mark = in.mark();
  if (run(in, grammar)) return true;
  in.summarise(mark, description);
  return false;
}

/// Parses the whole text, or throws InputError.
template <class Grammar>
void runToEnd(Parser& in, const Grammar& grammar) {
  try {
    if (run(in, grammar) && in.end()) return;
  } catch (const x3::expectation_failure<const char*>&) {
    in.failHere();  // X3 would name what it expected by a mangled type.
  }
  in.failHere();
}

inline auto keyword(const char* word) {
  return Step([word](Parser& in) { return in.keyword(word); });
}

inline auto symbol(const char* sign) {
  return Step([sign](Parser& in) { return in.symbol(sign); });
}

/// Calls a production.
template <class Production, class... Arguments>
auto rule(Production production, Arguments&... arguments) {
  return Step([production, &arguments...](Parser& in) { return production(in, arguments...); });
}

/// Calls a production, and adds its node to a list.
template <class Node>
auto append(bool (*production)(Parser&, Node&), std::vector<Node>& nodes) {
  return Step([production, &nodes](Parser& in) {
    Node node{};
    if (!production(in, node)) return false;
    in.countExpansion(sizeof node);
    nodes.push_back(std::move(node));
    return true;
  });
}

/// Calls a production, and puts its node into an optional.
template <class Node>
auto fill(bool (*production)(Parser&, Node&), std::optional<Node>& slot) {
  return Step([production, &slot](Parser& in) {
    if (!production(in, slot.emplace())) slot.reset();
    return slot.has_value();
  });
}

/// These three take no token.
template <class Action>
auto act(const Action& action) {
  return Step([action](Parser&) {
    action();
    return true;
  });
}

template <class Value>
auto set(Value& target, const Value& value) {
  return act([&target, value] { target = value; });
}

inline auto when(const bool& condition) {
  return Step([&condition](Parser&) { return condition; });
}

}  // namespace weir::syntax
