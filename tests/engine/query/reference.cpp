#include "tests/engine/query/reference.hpp"

#include <utility>

#include "engine/algebra/syntax.hpp"
#include "engine/expression/expression.hpp"
#include "engine/term/vocabulary.hpp"
#include "engine/value/order.hpp"
#include "grammar/scope.hpp"

namespace weir::test {
namespace {

using algebra::keyOf;
using Solution = Reference::Solution;
using Solutions = Reference::Solutions;
using Kind = ast::Pattern::Kind;

std::string boolean(bool value) {
  return literalKey(value ? "true" : "false", vocabulary::xsdBoolean);
}

bool assign(Solution& solution, const std::string& variable, const std::string& key) {
  return key.empty() || solution.emplace(variable, key).first->second == key;
}

bool match(Solution& solution, const ast::Term& term, const std::string& key) {
  return term.kind == ast::Term::Kind::Variable ? assign(solution, term.value, key) : keyOf(term) == key;
}

Solutions join(const Solutions& left, const Solutions& right) {
  Solutions joined;
  for (const Solution& a : left) {
    for (const Solution& b : right) {
      Solution both = a;
      if (std::ranges::all_of(b, [&](const auto& binding) { return assign(both, binding.first, binding.second); })) {
        joined.push_back(both);
      }
    }
  }
  return joined;
}

bool removes(const Solution& right, const Solution& left) {
  const Solutions both = join({left}, {right});
  return !both.empty() && both.front().size() < left.size() + right.size();
}

}  // namespace

std::string Reference::value(const ast::Expression& expression, const Solution& solution, const Graph& graph,
                             const Solutions& group) {
  if (algebra::isVariable(expression)) {
    return solution.contains(expression.term.value) ? solution.at(expression.term.value) : "";
  }
  if (expression.kind == ast::Expression::Kind::Term) return keyOf(expression.term);
  if (expression.kind == ast::Expression::Kind::Exists) {
    const algebra::Variables mentioned = algebra::variablesIn(*expression.pattern);
    Solution outer = solution;
    std::erase_if(outer, [&](const auto& binding) { return !mentioned.contains(binding.first); });
    return boolean(!this->group(*expression.pattern, graph, outer).empty());
  }
  if (expression.kind == ast::Expression::Kind::Aggregate) {
    const AggregateSpec spec{expression.aggregate, expression.distinct && !expression.arguments.empty()};
    const auto accumulator = makeAccumulator(spec);
    const std::set<Solution> distinct(group.begin(), group.end());
    const bool countsDistinct = expression.distinct && !spec.distinct;
    for (const Solution& each : countsDistinct ? Solutions(distinct.begin(), distinct.end()) : group) {
      accumulator->add(
          dictionary_.intern(expression.arguments.empty() ? "<>" : value(expression.arguments[0], each, graph)), 1);
    }
    return std::string(accumulator->result(dictionary_).view().key());
  }
  ast::Expression call = expression;
  std::vector<Term> row;
  for (std::size_t n = 0; n < call.arguments.size(); ++n) {
    row.push_back(dictionary_.intern(value(call.arguments[n], solution, graph, group)));
    call.arguments[n] = algebra::variableExpression(std::to_string(n));
  }
  const auto columnOf = [](const std::string& name) { return std::optional(std::stoul(name)); };
  return std::string(compileExpression(call, {dictionary_, columnOf, {}})->evaluate(row).view().key());
}

bool Reference::passes(const ast::Pattern& group, const Solution& solution, const Graph& graph) {
  return std::ranges::all_of(group.members, [&](const ast::Pattern& member) {
    return member.kind != Kind::Filter || value(*member.expression, solution, graph) == boolean(true);
  });
}

Reference::Pairs Reference::pairs(const ast::Path& path, const Graph& graph, const std::set<std::string>& nodes) {
  using enum ast::Path::Kind;
  Pairs found;
  if (path.kind == Link || path.kind == Negated) {
    const auto isLink = [](const std::string& key) {
      return [&key](const ast::Path& part) { return keyOf(part.link) == key; };
    };
    for (const auto& [s, p, o] : graph) {
      if (path.kind == Link ? isLink(p)(path) : std::ranges::none_of(path.parts, isLink(p))) found.push_back({s, o});
    }
    return found;
  }
  const auto compose = [](const Pairs& first, const Pairs& second) {
    Pairs composed;
    for (const auto& a : first) {
      for (const auto& b : second) {
        if (a[1] == b[0]) composed.push_back({a[0], b[1]});
      }
    }
    return composed;
  };
  found = pairs(path.parts.front(), graph, path.kind == Sequence ? std::set<std::string>() : nodes);
  for (std::size_t n = 1; n < path.parts.size(); ++n) {
    if (path.kind == Sequence) found = compose(found, pairs(path.parts[n], graph, {}));
    if (path.kind == Alternative) std::ranges::copy(pairs(path.parts[n], graph, nodes), std::back_inserter(found));
  }
  if (path.kind == Inverse) std::ranges::for_each(found, [](auto& pair) { std::swap(pair[0], pair[1]); });
  if (path.kind == Inverse || path.kind == Sequence || path.kind == Alternative) return found;

  std::set<std::array<std::string, 2>> closure(found.begin(), found.end());
  for (std::size_t before = 0; path.kind != ZeroOrOne && std::exchange(before, closure.size()) != closure.size();) {
    std::ranges::copy(compose({closure.begin(), closure.end()}, found), std::inserter(closure, closure.end()));
  }
  if (path.kind != OneOrMore) {
    for (const std::string& node : nodes) closure.insert({node, node});
    for (const auto& [s, p, o] : graph) closure.insert({{s, s}, {o, o}});
  }
  return {closure.begin(), closure.end()};
}

Solutions Reference::member(const ast::Pattern& member, const Graph& graph, const Solution& outer) {
  Solutions all;
  const auto add = [&](const Solutions& more) { all.insert(all.end(), more.begin(), more.end()); };
  if (member.kind == Kind::Group) return group(member, graph, outer);
  if (member.kind == Kind::Subselect) return select(*member.select, graph);
  if (member.kind == Kind::Union) {
    for (const ast::Pattern& branch : member.members) add(group(branch, graph, outer));
  } else if (member.kind == Kind::Graph || member.kind == Kind::Window) {
    for (const auto& [name, inner] : member.kind == Kind::Graph ? graphs : windows) {
      Solution named;
      if (!name.empty() && match(named, member.name, name)) add(join({named}, group(member.members[0], inner, outer)));
    }
  } else if (member.kind == Kind::Values) {
    for (const auto& row : member.values.rows) {
      Solution& solution = all.emplace_back();
      for (std::size_t n = 0; n < row.size(); ++n)
        assign(solution, member.values.variables[n].value, row[n] ? keyOf(*row[n]) : "");
    }
  } else {
    all = {{}};
    for (const auto& [subject, path, object] : member.triples) {
      std::set<std::string> ends;
      for (const ast::Term& end : {subject, object}) {
        if (end.kind != ast::Term::Kind::Variable) ends.insert(keyOf(end));
      }
      Solutions matches;
      for (const auto& [from, to] : pairs(path, graph, ends)) {
        if (Solution each; match(each, subject, from) && match(each, object, to)) matches.push_back(each);
      }
      all = join(all, matches);
    }
  }
  return all;
}

Solutions Reference::group(const ast::Pattern& pattern, const Graph& graph, const Solution& outer, bool withFilters) {
  Solutions solutions{outer};
  for (const ast::Pattern& each : pattern.members) {
    if (each.kind == Kind::Optional) {
      const Solutions right = group(each.members[0], graph, outer, false);
      for (const Solution& left : std::exchange(solutions, {})) {
        Solutions matches = join({left}, right);
        std::erase_if(matches, [&](const Solution& match) { return !passes(each.members[0], match, graph); });
        if (matches.empty()) matches.push_back(left);
        solutions.insert(solutions.end(), matches.begin(), matches.end());
      }
    } else if (each.kind == Kind::Minus) {
      for (const Solution& right : group(each.members[0], graph, outer)) {
        std::erase_if(solutions, [&](const Solution& left) { return removes(right, left); });
      }
    } else if (each.kind == Kind::Bind) {
      for (Solution& solution : solutions) assign(solution, each.name.value, value(*each.expression, solution, graph));
    } else if (each.kind != Kind::Filter) {
      solutions = join(solutions, member(each, graph, outer));
    }
  }
  if (withFilters)
    std::erase_if(solutions, [&](const Solution& solution) { return !passes(pattern, solution, graph); });
  return solutions;
}

Solutions Reference::grouped(const Solutions& input, const ast::Select& select, const Graph& graph) {
  std::map<Solution, Solutions> groups;
  if (select.groupBy.empty()) groups[{}];
  for (const Solution& solution : input) {
    Solution key;
    for (const ast::GroupKey& each : select.groupBy)
      assign(key, each.expression.term.value, value(each.expression, solution, graph));
    groups[key].push_back(solution);
  }
  Solutions solutions;
  for (const auto& [key, members] : groups) {
    Solution& solution = solutions.emplace_back(key);
    for (const auto& [variable, expression] : select.projection) {
      if (expression) assign(solution, variable.value, value(*expression, key, graph, members));
    }
  }
  return solutions;
}

Solutions Reference::select(const ast::Select& select, const Graph& graph) {
  Solutions solutions = group(select.where, graph, {});
  if (isGrouped(select)) solutions = grouped(solutions, select, graph);
  std::ranges::stable_sort(solutions, [&](const Solution& a, const Solution& b) {
    for (const auto& [expression, descending] : select.orderBy) {
      const OrderedTerm x(dictionary_.intern(value(expression, a, graph)));
      const OrderedTerm y(dictionary_.intern(value(expression, b, graph)));
      if (std::is_neq(x.compareValue(y))) return std::is_lt(x.compareValue(y)) != descending;
    }
    return false;
  });
  const std::vector<std::string> columns = projectedVariables(select);
  Solutions result;
  std::set<Solution> seen;
  std::uint64_t skipped = 0;
  for (Solution& solution : solutions) {
    std::erase_if(solution, [&](const auto& binding) { return std::ranges::count(columns, binding.first) == 0; });
    if ((select.distinct && !seen.insert(solution).second) || skipped++ < select.offset) continue;
    if (result.size() != select.limit) result.push_back(solution);
  }
  return result;
}

}  // namespace weir::test
