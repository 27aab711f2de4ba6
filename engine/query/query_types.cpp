#include "engine/query/query_types.hpp"

#include "engine/algebra/syntax.hpp"

namespace weir {
namespace {

void appendPlan(std::string& text, const PlanNode& node, std::size_t depth) {
  text.append(2 * depth, ' ').append(node.name);
  if (!node.detail.empty()) text.append(1, ' ');
  for (const char c : node.detail) text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  text += "  ->";
  for (const std::string& variable : node.variables) text.append(" ?").append(variable);
  if (node.variables.empty()) text += " ()";
  if (node.rows != 0) text += "  [" + std::to_string(node.rows) + (node.rows == 1 ? " row]" : " rows]");
  text += '\n';
  for (const PlanNode& input : node.inputs) appendPlan(text, input, depth + 1);
}

}  // namespace

bool hasWindows(const ast::Query& query) {
  bool found = !query.windows.empty();
  algebra::SyntaxWalk{.onPattern = [&](const ast::Pattern& pattern) {
    found |= pattern.kind == ast::Pattern::Kind::Stream;
  }}(query.select);
  return found;
}

ResultKind resultKindOf(const ast::Query& query) {
  if (query.form == ast::QueryForm::Select) return ResultKind::Solutions;
  return query.form == ast::QueryForm::Ask ? ResultKind::Boolean : ResultKind::Graph;
}

std::string formatPlan(const PlanNode& plan) {
  std::string text;
  appendPlan(text, plan, 0);
  return text;
}

}  // namespace weir
