// SPARQL 1.1 §19.8, productions 29 to 52.

#include "grammar/update.hpp"

#include "grammar/combinators.hpp"
#include "grammar/sparql/first_keyword.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate_update.hpp"

namespace weir::syntax {
namespace {

using ast::GraphReference;
using ast::Operation;
using ast::QuadBlock;
using Kind = Operation::Kind;
using Quads = std::vector<QuadBlock>;

bool graphName(Parser& in, GraphReference& out) {
  return run(in, rule(iri, out.name) > set(out.kind, GraphReference::Kind::Named));
}

bool graphRef(Parser& in, GraphReference& out) {
  return run(in, keyword("GRAPH") > rule(graphName, out));
}

bool graphRefAll(Parser& in, GraphReference& out) {
  return run(in, rule(graphRef, out) | keyword("DEFAULT") |
                     (keyword("NAMED") > set(out.kind, GraphReference::Kind::AllNamed)) |
                     (keyword("ALL") > set(out.kind, GraphReference::Kind::All)));
}

bool graphOrDefault(Parser& in, GraphReference& out) {
  return run(in, keyword("DEFAULT") | rule(graphRef, out) | rule(graphName, out));
}

bool opens(Parser& in, const char* word, Operation& out, Kind kind) {
  if (!in.keyword(word)) return false;
  out.kind = kind;
  out.silent = in.keyword("SILENT");
  return true;
}

bool graphManagement(Parser& in, Operation& out) {
  const auto is = [&out](const char* word, Kind kind) {
    return Step([&out, word, kind](Parser& parser) { return opens(parser, word, out, kind); });
  };
  const auto load =
      is("LOAD", Kind::Load) > rule(graphName, out.source) > -(keyword("INTO") > rule(graphRef, out.target));
  const auto remove = (is("CLEAR", Kind::Clear) | is("DROP", Kind::Drop)) > rule(graphRefAll, out.target);
  const auto create = is("CREATE", Kind::Create) > rule(graphRef, out.target);
  const auto transfer = (is("ADD", Kind::Add) | is("MOVE", Kind::Move) | is("COPY", Kind::Copy)) >
                        rule(graphOrDefault, out.source) > keyword("TO") > rule(graphOrDefault, out.target);
  return run(in, load | remove | create | transfer);
}

bool plainTriples(Parser& in, QuadBlock& out) {
  return triplesTemplate(in, out.triples);
}

bool graphTriples(Parser& in, QuadBlock& out) {
  return run(in,
             keyword("GRAPH") > fill(variableOrIri, out.graph) > symbol("{") > -rule(plainTriples, out) > symbol("}"));
}

bool quads(Parser& in, Quads& out) {
  const auto triples = -append(plainTriples, out);
  return run(in, symbol("{") > triples > *(append(graphTriples, out) > -symbol(".") > triples) > symbol("}"));
}

ast::Query& newWhere(Parser& in, Operation& out) {
  in.countExpansion(sizeof(ast::Query));
  out.where = std::make_unique<ast::Query>();
  out.where->base = in.base;
  out.where->select.position = in.position();
  return *out.where;
}

bool usingClause(Parser& in, ast::Query& out) {
  return run(in, keyword("USING") > ((keyword("NAMED") > append(iri, out.fromNamed)) | append(iri, out.from)));
}

bool usingAndWhere(Parser& in, Operation& out) {
  ast::Query& where = newWhere(in, out);
  in.closedLabels.clear();  // Each WHERE is a query of its own.
  if (!run(in, *rule(usingClause, where) > keyword("WHERE") > rule(groupGraphPattern, where.select.where)))
    return false;
  completeModify(in, out);
  return true;
}

/// DELETE WHERE, whose template is also its pattern.
bool deleteWhere(Parser& in, Operation& out) {
  using Pattern = ast::Pattern;
  if (!run(in, keyword("WHERE") > rule(quads, out.deleted))) return false;
  Pattern& where = newWhere(in, out).select.where;
  for (const QuadBlock& block : out.deleted) {
    in.countExpansion(3 * sizeof(Pattern));
    Pattern* group = &where;
    if (block.graph) {
      where.members.push_back({.kind = Pattern::Kind::Graph, .name = *block.graph, .position = block.graph->position});
      group = &where.members.back().members.emplace_back();
    }
    if (!block.triples.empty()) group->members.push_back({.kind = Pattern::Kind::Triples, .triples = block.triples});
  }
  completeModify(in, out);
  return true;
}

bool data(Parser& in, Operation& out, Quads& into) {
  if (!run(in, keyword("DATA") > rule(quads, into))) return false;
  completeData(out);
  return true;
}

bool afterInsert(Parser& in, Operation& out) {
  return run(in, rule(quads, out.inserted) > rule(usingAndWhere, out));
}

bool afterDelete(Parser& in, Operation& out) {
  return run(in, rule(quads, out.deleted) > ((keyword("INSERT") > rule(afterInsert, out)) | rule(usingAndWhere, out)));
}

bool graphUpdate(Parser& in, Operation& out) {
  const auto insertion = rule(afterInsert, out);
  const auto deletion = rule(afterDelete, out);
  return run(in, (keyword("INSERT") > (rule(data, out, out.inserted) | insertion)) |
                     (keyword("DELETE") > (rule(data, out, out.deleted) | rule(deleteWhere, out) | deletion)) |
                     (keyword("WITH") > fill(iri, out.with) >
                      ((keyword("DELETE") > deletion) | (keyword("INSERT") > insertion))));
}

bool operation(Parser& in, Operation& out) {
  out.position = in.position();
  if (startsQuery(in.word())) throw InputError("this is a query, but an update is expected here", out.position);
  return run(in, "an operation such as INSERT or DELETE", rule(graphUpdate, out) | rule(graphManagement, out));
}

/// The grammar's recursion over `;` is a loop here, so that the number of operations is not bounded by the stack.
bool operations(Parser& in, std::vector<Operation>& out) {
  do {
    run(in, *rule(declaration));
  } while (run(in, append(operation, out)) && in.symbol(";"));
  return true;
}

}  // namespace
}  // namespace weir::syntax

namespace weir {

ast::Update parseUpdate(std::string_view text, const ParseOptions& options) {
  try {
    syntax::Parser in(text, options);
    ast::Update update;
    syntax::runToEnd(in, syntax::rule(syntax::operations, update.operations));
    syntax::checkDataLabels(update);
    update.warnings = std::move(in.warnings);
    return update;
  } catch (const InputError& error) {
    throw InputError(error.what(), error.position(), excerptAt(text, error.position()));
  }
}

}  // namespace weir
