#include "engine/stream/element_parts.hpp"

#include "engine/term/blank_scope.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {

std::string localNameOf(const StampedElement& element) {
  if (element.element->name) return std::string(element.element->name.key());
  // No written label starts with a hyphen. The scope, which every message that is fed has, puts a valid start before
  // it.
  return blankKey("-element" + std::to_string(element.sequence));
}

bool isGenerationTime(const Statement& statement) {
  return statement.predicate.text() == vocabulary::generatedAtTime;
}

Report reportOf(const StampedElement& element, std::shared_ptr<const ReportHead> head) {
  BlankScope blanks(element.blankScope);
  Report report{std::move(head), element.sequence, element.time};
  report.graphName = blanks(TermView(localNameOf(element))).key();
  report.rows.reset(3);
  for (const Statement& triple : element.element->triples) {
    for (const TermView term : {triple.subject, triple.predicate, triple.object}) report.rows.add(blanks(term));
    report.rows.endRow();
  }
  report.metadata.reset(2);
  for (const Statement& statement : element.element->metadata) {
    if (isGenerationTime(statement)) continue;
    report.metadata.add(statement.predicate);
    report.metadata.add(blanks(statement.object));
    report.metadata.endRow();
  }
  return report;
}

std::shared_ptr<const Message> messageOf(const Report& report) {
  const auto copy = std::make_shared<const Report>(report);
  const TermView name(copy->graphName);
  auto message = std::make_shared<Message>();
  Statements& statements = message->statements;
  statements.storage = {copy};
  statements.storageBytes = sizeof(Report) + copy->rows.memoryBytes();
  statements.list.reserve(copy->rows.size());
  for (std::size_t row = 0; row < copy->rows.size(); ++row) {
    statements.list.push_back({copy->rows.at(row, 0), copy->rows.at(row, 1), copy->rows.at(row, 2), name});
  }
  message->elements.push_back({name, statements.list, {}});
  return message;
}

}  // namespace weir
