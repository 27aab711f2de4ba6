// Property paths: SPARQL 1.1 §18.2.2.4 and §18.4.

#include "engine/algebra/translator.hpp"

namespace weir::algebra {
namespace {

using Kind = ast::Path::Kind;

bool isRepetition(const ast::Path& path) {
  return path.kind == Kind::ZeroOrOne || path.kind == Kind::ZeroOrMore || path.kind == Kind::OneOrMore;
}

/// Whether the path leads from any term to itself, even from one that is not in the graph.
bool matchesAnyTerm(const ast::Path& path) {
  if (path.kind == Kind::ZeroOrOne || path.kind == Kind::ZeroOrMore) return true;
  return path.kind != Kind::Sequence && std::ranges::any_of(path.parts, matchesAnyTerm);
}

}  // namespace

Place Translator::place(const ast::Term& term, const Scope& scope) {
  if (term.kind == ast::Term::Kind::Variable) return {scope.names->of(term.value)};
  if (term.kind == ast::Term::Kind::Blank) return {"._" + term.value};
  return {{}, keyOf(term)};
}

NodeId Translator::path(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope) {
  std::vector<NodeId> parts;
  switch (path.kind) {
    case Kind::Link: return build_.scan({scope.source, subject, place(path.link, scope), object});
    case Kind::Inverse: return this->path(object, path.parts.front(), subject, scope);
    case Kind::Sequence: {
      Place from = subject;
      for (const ast::Path& part : path.parts) {
        const Place to = &part == &path.parts.back() ? object : Place{build_.fresh("node")};
        parts.push_back(this->path(from, part, to, scope));
        from = to;
      }
      return build_.join(parts);
    }
    case Kind::Alternative:
      for (const ast::Path& part : path.parts) parts.push_back(this->path(subject, part, object, scope));
      return build_.unite(parts);
    case Kind::Negated: return negatedPath(subject, path, object, scope);
    default: return repeatedPath(subject, path, object, scope);
  }
}

NodeId Translator::repeatedPath(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope) {
  OpenPath open{scope.source, subject, object, build_.fresh("from"), build_.fresh("to"), matchesAnyTerm(path)};
  const ast::Path* step = &path;
  for (; isRepetition(*step); step = &step->parts.front()) open.transitive |= step->kind != Kind::ZeroOrOne;
  open.graphs = graphsOf(scope.source);
  const NodeId steps = this->path({open.from}, *step, {open.to}, scope);
  const Variables columns = scope.withContext({open.from, open.to});
  return build_.path(std::move(open), build_.distinct(build_.project(steps, columns)));
}

NodeId Translator::negatedPath(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope) {
  const Variable predicate = build_.fresh("predicate");
  std::vector<ast::Expression> forward;
  std::vector<ast::Expression> backward;
  for (const ast::Path& part : path.parts) {
    const bool inverse = part.kind == Kind::Inverse;
    (inverse ? backward : forward).push_back(constantExpression(keyOf((inverse ? part.parts.front() : part).link)));
  }
  const auto allBut = [&](const Place& from, std::vector<ast::Expression> excluded, const Place& to) {
    excluded.insert(excluded.begin(), variableExpression(predicate));
    const NodeId triples = build_.scan({scope.source, from, {predicate}, to});
    return build_.filter(triples, call(ast::Builtin::NotIn, std::move(excluded)));
  };
  std::vector<NodeId> parts;
  if (!forward.empty() || backward.empty()) parts.push_back(allBut(subject, forward, object));
  if (!backward.empty()) parts.push_back(allBut(object, backward, subject));
  return build_.unite(parts);
}

}  // namespace weir::algebra
