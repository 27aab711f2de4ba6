#include "engine/update/load.hpp"

#include <set>

#include "engine/store/graph_access.hpp"
#include "engine/unsupported_error.hpp"

namespace weir {
namespace {

/// They point into the table.
Statements statementsOf(const TermTable& quads) {
  Statements statements;
  statements.list.reserve(quads.size());
  for (std::size_t row = 0; row < quads.size(); ++row) {
    statements.list.push_back({quads.at(row, 0), quads.at(row, 1), quads.at(row, 2), quads.at(row, 3)});
  }
  return statements;
}

/// Why the document cannot go into the one graph; empty if it can.
std::string clashOf(const Statements& statements, const std::string& graph) {
  const std::string key = iriKey(graph);
  for (const Statement& statement : statements.list) {
    if (!statement.graph || statement.graph.key() == key) continue;
    return "the document has the graph " + std::string(statement.graph.key()) + "; leave out INTO to keep its graphs";
  }
  return {};
}

}  // namespace

void requireFetchable(const ast::Operation& load) {
  if (load.silent || isFetchable(load.source.name.value)) return;
  throw UnsupportedError("LOAD fetches only http:// and https:// URLs; send other data to /graphs", load.position);
}

RemoteAnswers withDocumentsOf(const ast::Update& update, RemoteAnswers answers) {
  std::set<RemoteRequest> missing;
  for (const ast::Operation& operation : update.operations) {
    if (operation.kind != ast::Operation::Kind::Load) continue;
    requireFetchable(operation);
    const RemoteRequest request{operation.source.name.value};
    if (!answers.find(request)) missing.insert(request);
  }
  if (!missing.empty()) throw AnswersNeeded({missing.begin(), missing.end()});
  return answers;
}

std::vector<ast::Warning> applyLoad(const ModifyContext& context, const ast::Operation& load,
                                    const RemoteAnswers& answers) {
  const RemoteAnswer& answer = answers.known.at({load.source.name.value});
  if (!answer.rows && !load.silent) throw RemoteError("LOAD", answer, load.position);
  if (!answer.rows) return {{"nothing was loaded: " + answer.error, load.position}};

  const Statements statements = statementsOf(*answer.rows);
  GraphTarget target;
  if (load.target.kind == ast::GraphReference::Kind::Named) {
    target = {GraphTarget::Kind::Named, load.target.name.value};
    if (const std::string clash = clashOf(statements, target.iri); !clash.empty()) {
      if (!load.silent) throw InputError("LOAD failed: " + clash, load.position);
      return {{"nothing was loaded: " + clash, load.position}};
    }
  }
  openGraphs(context.store, context.dictionary, target, LoadMode::Merge);
  mergeGraphs(context.store, context.dictionary, target, statements, BlankScope(++context.lastBlankScope));
  std::vector<ast::Warning> warnings;
  warnings.reserve(answer.warnings.size());
  for (const std::string& text : answer.warnings) warnings.push_back({text, load.position});
  return warnings;
}

}  // namespace weir
