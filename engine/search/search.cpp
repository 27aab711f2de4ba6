#include "engine/search/search.hpp"

#include <fmt/core.h>

#include "engine/term/vocabulary.hpp"

namespace weir {

Search::Search(Schema schema, const algebra::Search& search, std::deque<Window>& windows, const std::string& base,
               std::uint64_t query, const Resources& resources)
    : Operator("Search", std::move(schema)),
      resources_(resources),
      code_(search, base, query, resources.dictionary),
      dataset_(search, windows, resources.store, resources.dictionary),
      width_(search.columns.size()),
      result_(this->schema().width()),
      matches_(code_.instructions.size()) {}

void Search::step(const Tick& tick) {
  isStale_ |= dataset_.absorb();
  isStale_ |= tick.storeChange && isConcernedBy(*tick.storeChange);
  if (!tick.evaluation) return;
  prepare(*tick.evaluation, EngineLimits::none);
  if (machine_) replaceResult();
}

bool Search::prepare(Instant instant, std::size_t steps) {
  if (!machine_) {
    if (!std::exchange(isStale_, false) && (!code_.readsNow || instant == searchedAt_)) return true;
    searchedAt_ = instant;
    const Term now = code_.readsNow
                         ? resources_.dictionary.intern(literalKey(formatInstant(instant), vocabulary::xsdDateTime))
                         : Term();
    machine_.emplace(code_, dataset_, resources_, width_, now);
  }
  return machine_->run(steps);
}

void Search::replaceResult() {
  Delta found = std::move(machine_->result());
  matches_ = machine_->matches();
  machine_.reset();
  const Delta old = std::exchange(result_, Delta(schema().width()));
  for (const auto [row, weight] : found) {
    Term* kept = result_.add(1);
    copyRow(row, kept);
    if (!code_.isXaLib) continue;
    kept[width_] = resources_.dictionary.intern(literalKey(std::to_string(result_.size()), vocabulary::xsdInteger));
  }
  for (const auto [row, weight] : result_) out().add(row, 1);
  for (const auto [row, weight] : old) out().add(row, -1);
}

std::vector<PlanNode> Search::describeParts() const {
  std::vector<PlanNode> procedures(code_.procedures.size());
  for (std::size_t n = 0; n < code_.instructions.size(); ++n) {
    const search::Instruction& instruction = code_.instructions[n];
    if (instruction.text.empty()) continue;
    const std::string text = fmt::format("{} at line {}", instruction.text, instruction.position.line);
    procedures[instruction.procedure].inputs.push_back({"Pattern", text, {}, static_cast<std::int64_t>(matches_[n])});
  }
  std::vector<PlanNode> parts = std::move(procedures.front().inputs);
  for (std::size_t n = 1; n < procedures.size(); ++n) {
    const search::Procedure& procedure = code_.procedures[n];
    const std::string file = procedure.file.empty() ? "" : " of " + procedure.file;
    parts.push_back(
        {"NamedPattern", std::string(procedure.name.view().key()) + file, {}, 0, 0, std::move(procedures[n].inputs)});
  }
  return parts;
}

void Search::mark() const {
  code_.mark();
  dataset_.mark();
  result_.mark();
  if (machine_) machine_->mark();
}

std::size_t Search::stateBytes() const {
  return dataset_.memoryBytes() + result_.memoryBytes() + (machine_ ? machine_->memoryBytes() : 0);
}

}  // namespace weir
