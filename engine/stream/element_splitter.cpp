#include "engine/stream/element_splitter.hpp"

#include <iterator>
#include <utility>

namespace weir {

ElementSplitter::ElementSplitter(std::function<void(Message&&)> sink) : sink_(std::move(sink)) {}

void ElementSplitter::push(Statements&& block) {
  for (std::string& warning : block.warnings) waiting_.warn(std::move(warning));
  const std::size_t cut = findCut(block.list);
  if (cut == 0) {
    carry(block.list);
    return;
  }
  Statements earlier = waiting_.take();
  block.list.insert(block.list.begin(), earlier.list.begin(), earlier.list.end());
  block.storage.insert(block.storage.end(), std::make_move_iterator(earlier.storage.begin()),
                       std::make_move_iterator(earlier.storage.end()));
  block.storageBytes += earlier.storageBytes;
  block.warnings = std::move(earlier.warnings);
  carry(std::span(block.list).subspan(cut));
  block.list.resize(cut);
  sink_(makeMessageOfRuns(std::move(block)));
}

void ElementSplitter::finish() {
  Statements last = waiting_.take();
  waitingIsNamed_ = false;
  if (!last.list.empty() || !last.warnings.empty()) sink_(makeMessageOfRuns(std::move(last)));
}

std::size_t ElementSplitter::findCut(std::span<const Statement> block) {
  const std::span<const Statement> waiting = waiting_.list();
  std::size_t afterGraph = block.size();
  while (afterGraph > 0 && !block[afterGraph - 1].graph) --afterGraph;
  if (afterGraph == 0 && !waitingIsNamed_) return 0;

  const TermView name = ownerOf(afterGraph > 0 ? block[afterGraph - 1] : waiting.back());
  std::size_t end = afterGraph;
  while (end < block.size() && block[end].subject == name) ++end;
  const bool wasNamed = std::exchange(waitingIsNamed_, end == block.size());
  if (!waitingIsNamed_) return waiting.size() + end;

  std::size_t start = afterGraph;
  while (start > 0 && ownerOf(block[start - 1]) == name) --start;
  if (start > 0) return waiting.size() + start;
  // Walking back through a huge element at each block would be quadratic.
  if (wasNamed) return ownerOf(waiting.back()) == name ? 0 : waiting.size();
  start = waiting.size();
  while (start > 0 && ownerOf(waiting[start - 1]) == name) --start;
  return start;
}

void ElementSplitter::carry(std::span<const Statement> statements) {
  for (const Statement& statement : statements) {
    const Statement last = waiting_.list().empty() ? Statement{} : waiting_.list().back();
    const auto copy = [&](TermView term, TermView kept) { return term == kept ? kept : waiting_.keep(term.key()); };
    waiting_.list().push_back({copy(statement.subject, last.subject), copy(statement.predicate, last.predicate),
                               copy(statement.object, last.object), copy(statement.graph, last.graph), statement.line});
  }
}

}  // namespace weir
