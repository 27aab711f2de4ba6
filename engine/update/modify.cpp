#include "engine/update/modify.hpp"

#include "engine/update/quad_template.hpp"

namespace weir {
namespace {

/// A load can name a graph by a blank node. An update can add to such a graph, but makes none.
bool isLegal(const Quad& quad, const Store& store) {
  const Term graph = quad[graphColumn];
  return !quad[0].view().isLiteral() && quad[1].view().isIri() && (graph.view().isIri() || store.hasGraph(graph));
}

}  // namespace

Report emptySolution() {
  Report report;
  report.head = std::make_shared<const ReportHead>();
  report.rows.endRow();
  return report;
}

std::size_t modify(const ModifyContext& context, const ast::Operation& operation, const Report& solutions) {
  const auto forEachQuad = [&](const std::vector<ast::QuadBlock>& blocks,
                               const std::function<void(const Quad&)>& visit) {
    if (blocks.empty()) return;
    const QuadTemplate quads(blocks, operation.with, solutions.head->variables, context.dictionary);
    for (std::size_t row = 0; row < solutions.rows.size(); ++row) {
      quads.instantiate(solutions.rows, row, BlankScope(++context.lastBlankScope), visit);
    }
  };
  forEachQuad(operation.deleted, [&](const Quad& quad) {
    context.watchdog.spend(1);
    context.store.erase(quad);
  });
  std::size_t illegal = 0;
  forEachQuad(operation.inserted, [&](const Quad& quad) {
    context.watchdog.spend(1);
    if (isLegal(quad, context.store)) {
      context.store.insert(quad);
    } else {
      ++illegal;
    }
  });
  return illegal;
}

}  // namespace weir
