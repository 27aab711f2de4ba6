#include "grammar/sparql/validate_update.hpp"

#include <fmt/core.h>

#include <set>

namespace weir::syntax {
namespace {

using ast::Operation;
using ast::QuadBlock;
using ast::Term;

template <class Visit>
void forEachTerm(const std::vector<QuadBlock>& blocks, const Visit& visit) {
  for (const QuadBlock& block : blocks) {
    if (block.graph) visit(*block.graph);
    for (const ast::Triple& triple : block.triples) {
      visit(triple.subject);
      visit(triple.predicate.link);
      visit(triple.object);
    }
  }
}

void refuseBlank(const Term& term) {
  if (term.kind != Term::Kind::Blank) return;
  throw InputError("DELETE cannot have a blank node, which would match nothing; bind a variable to it in WHERE",
                   term.position);
}

void refuseVariable(const Term& term) {
  if (term.kind != Term::Kind::Variable) return;
  throw InputError(fmt::format("DATA cannot have the variable ?{}; leave out DATA and add a WHERE clause", term.value),
                   term.position);
}

void refuseLiteralSubjects(const QuadBlock& block) {
  for (const ast::Triple& triple : block.triples) {
    if (triple.subject.kind != Term::Kind::Literal) continue;
    throw InputError("a literal cannot be the subject of a triple", triple.subject.position);
  }
}

}  // namespace

void completeData(Operation& operation) {
  forEachTerm(operation.deleted, refuseBlank);
  for (std::vector<QuadBlock>* blocks : {&operation.deleted, &operation.inserted}) {
    forEachTerm(*blocks, refuseVariable);
    for (const QuadBlock& block : *blocks) refuseLiteralSubjects(block);
  }
}

void completeModify(const Parser& in, Operation& operation) {
  forEachTerm(operation.deleted, refuseBlank);
  if (!in.windowsRead.empty()) {
    throw InputError("an update cannot declare a window for WINDOW to match; write STREAM <stream> [RANGE …] { }",
                     in.windowsRead.front().position);
  }
  std::set<std::string_view> seen;
  const auto project = [&](const Term& term) {
    if (term.kind != Term::Kind::Variable || !seen.insert(term.value).second) return;
    operation.where->select.projection.push_back({term, std::nullopt});
  };
  forEachTerm(operation.deleted, project);
  forEachTerm(operation.inserted, project);
}

/// A template's labels are exempt, since they stand for new nodes in each solution anyway.
void checkDataLabels(const ast::Update& update) {
  std::map<std::string_view, const Operation*> owners;
  for (const Operation& operation : update.operations) {
    if (operation.where) continue;
    forEachTerm(operation.inserted, [&](const Term& term) {
      if (term.kind != Term::Kind::Blank || owners.emplace(term.value, &operation).first->second == &operation) return;
      throw InputError(
          fmt::format("the blank node _:{} is used in two operations; join them, or choose a new label", term.value),
          term.position);
    });
  }
}

}  // namespace weir::syntax
