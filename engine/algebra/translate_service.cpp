// SPARQL 1.1 Federated Query.

#include "engine/algebra/translator.hpp"
#include "engine/query/query_types.hpp"
#include "engine/remote/answers.hpp"
#include "engine/unsupported_error.hpp"
#include "grammar/print.hpp"
#include "grammar/scope.hpp"

namespace weir::algebra {
namespace {

using Kind = ast::Pattern::Kind;

void requirePlainSparql(const ast::Pattern& body) {
  SyntaxWalk{.onPattern = [](const ast::Pattern& inner) {
    if (inner.kind == Kind::Window || inner.kind == Kind::Stream) {
      throw InputError("a window cannot be read inside SERVICE; move it out of the block", inner.position);
    }
    if (inner.select && !inner.select->aggregateClauses.empty()) {
      throw InputError("AGGREGATE cannot be sent to a SERVICE; use GROUP BY", inner.select->position);
    }
  }}(body);
}

/// Variables that each solution of the group binds. Only for those is it safe to send values along.
Variables boundByTriples(const ast::Pattern& group) {
  Variables variables;
  for (const ast::Pattern& member : group.members) {
    if (member.kind == Kind::Triples) variables.merge(variablesIn(member));
  }
  return variables;
}

}  // namespace

const Translator::Surroundings* Translator::groupBinding(const Variable& variable, const Scope& scope) const {
  const auto binds = [&](NodeId node) { return build_[node].variables.contains(variable); };
  const Surroundings* around = scope.around;
  while (around && std::ranges::none_of(around->joined, binds)) around = around->outer;
  return around;
}

bool Translator::lacksEndpoint(const ast::Pattern& member, const Scope& scope) const {
  return member.kind == Kind::Service && member.name.kind == ast::Term::Kind::Variable &&
         !groupBinding(scope.names->of(member.name.value), scope);
}

NodeId Translator::solutionsAround(const Surroundings& around, const Variable& variable, const Scope& scope) {
  return filterEarly(build_.partAround(build_.join(around.joined), variable), around.group, scope);
}

NodeId Translator::service(const ast::Pattern& block, const Scope& scope) {
  const ast::Pattern& body = block.members.front();
  const std::string& name = block.name.value;
  requirePlainSparql(body);
  Service service{
      .pattern = toText(body), .written = variablesInScope(body), .silent = block.silent, .position = block.position};
  for (const std::string& variable : service.written) service.columns.push_back(scope.names->of(variable));

  // The solutions that it will be joined with. They give a variable endpoint, and values to send along.
  const Surroundings* around = nullptr;
  std::optional<NodeId> known;
  Variables sent;
  if (block.name.kind == ast::Term::Kind::Variable) {
    service.endpoint = scope.names->of(name);
    around = groupBinding(service.endpoint, scope);
    if (!around) throw InputError("no pattern before this SERVICE gives ?" + name + " a value", block.name.position);
    known = solutionsAround(*around, service.endpoint, scope);
    sent.insert(service.endpoint);
  } else if (!isFetchable(name) && !block.silent) {
    throw UnsupportedError("SERVICE needs an http:// or https:// IRI, not <" + name + ">", block.position);
  } else {
    service.url = name;
  }

  // Values from further out could turn a match of an OPTIONAL in between into none. With windows they would never rest.
  const Variables certain = hasWindows(query_) ? Variables() : scope.resolve(boundByTriples(body));
  for (std::size_t column = 0; column < service.columns.size(); ++column) {
    const Variable& variable = service.columns[column];
    const Surroundings* source = known ? around : groupBinding(variable, scope);
    if (!certain.contains(variable) || !source || (source != scope.around && source != scope.around->outer)) continue;
    const NodeId solutions = known ? *known : solutionsAround(*source, variable, scope);
    if (!build_[solutions].certain.contains(variable)) continue;
    around = source;
    known = solutions;
    service.keys.push_back(column);
    sent.insert(variable);
  }
  if (known) known = build_.distinct(build_.project(*known, sent));
  return build_.service(std::move(service), known);
}

}  // namespace weir::algebra
