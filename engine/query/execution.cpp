#include "engine/query/execution.hpp"

#include "engine/algebra/syntax.hpp"
#include "engine/search/search.hpp"
#include "engine/split/partial_report.hpp"

namespace weir {

using ast::StreamOperator;

Execution::Execution(const ast::Query& query, const algebra::Query& algebra, StreamOperator streamOperator,
                     const Resources& resources, std::uint64_t number)
    : part_(algebra.part),
      form_(part_.isWhole() ? query.form : ast::QueryForm::Select),
      streamOperator_(streamOperator),
      watchdog_(resources.watchdog),
      pipeline_(algebra, query.base, resources, number),
      result_(pipeline_.root(), algebra, streamOperator),
      template_(query.constructTemplate, algebra.columns, resources.dictionary),
      width_(algebra.columns.size()),
      blankPrefix_("q" + std::to_string(number) + "_"),
      writesEachCopy_(query.form == ast::QueryForm::Select || template_.hasBlanks()) {
  for (const ast::Term& term : query.described) {
    if (term.kind == ast::Term::Kind::Iri) described_.push_back(pipeline_.constant(algebra::keyOf(term)));
  }
  if (pipeline_.descriptions()) bySubject_ = pipeline_.descriptions()->probe({0});
}

bool Execution::run(Tick tick) {
  tick.first = !std::exchange(hasRun_, true);
  const bool isConcerned = pipeline_.run(tick);
  result_.absorb();
  return isConcerned;
}

bool Execution::propagate(const StoreChange* storeChange) {
  return run({.storeChange = storeChange});
}

bool Execution::prepareSearch(Instant instant, std::size_t steps) {
  propagate();
  return pipeline_.search()->prepare(instant, steps);
}

bool Execution::prepareServices(Instant instant) {
  rehearse(instant);
  return !pipeline_.isMissingAnswers();
}

bool Execution::evaluate(Instant instant) {
  run({.evaluation = instant});
  if (form_ == ast::QueryForm::Ask) return answer();
  const bool sendsAll = reportsAll();
  if (!result_.hasChanged() && !sendsAll) return false;
  if (!part_.isWhole()) return reportPartially();
  if (form_ == ast::QueryForm::Select) {
    if (result_.hasChanged()) tabulate(result_.report());
    return sendsAll || !report_.rows.empty();
  }
  report_.rows.reset(3);
  const Delta& solutions = result_.report();
  if (form_ == ast::QueryForm::Construct) {
    construct(solutions);
  } else if (sendsAll || !solutions.empty()) {
    describeResources(solutions);
  }
  graph_.clear();
  return !report_.rows.empty();
}

/// The first part speaks for all in telling the Merger of an evaluation whose result is empty.
bool Execution::reportPartially() {
  if (result_.hasChanged()) {
    result_.reportWeighted(report_.rows);
    watchdog_.spend(report_.rows.size());
    if (writesEachCopy_) chargeForCopies();
  }
  return !report_.rows.empty() || (reportsAll() && part_.index == 0);
}

/// The Merger writes out every copy of a row and is held to no limit, so the part answers for them before it sends.
void Execution::chargeForCopies() {
  const TermTable& rows = report_.rows;
  bytesOfCopies_ = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (Weight copies = std::abs(weightAt(rows, row)); copies > 1; --copies) {
      bytesOfCopies_ += rows.memoryBytes() / rows.size();
      watchdog_.spend(1);
    }
  }
}

bool Execution::answer() {
  const bool before = std::exchange(report_.boolean, result_.size() != 0);
  if (streamOperator_ == StreamOperator::Rstream) return true;
  return before != report_.boolean && report_.boolean == (streamOperator_ == StreamOperator::Istream);
}

void Execution::tabulate(const Delta& solutions) {
  report_.rows.reset(width_);
  for (const auto [row, copies] : solutions) {
    for (Weight copy = 0; copy < copies; ++copy) {
      for (const Term term : row.first(width_)) report_.rows.add(term.view());
      report_.rows.endRow();
      watchdog_.spend(1);
    }
  }
}

void Execution::construct(const Delta& solutions) {
  const std::function<void(const Triple&)> emit = [&](const Triple& triple) { addTriple(triple); };
  for (const auto [row, copies] : solutions) {
    if (!template_.hasBlanks()) template_.instantiate(row, {}, emit);
    for (Weight copy = 0; template_.hasBlanks() && copy < copies; ++copy) {
      template_.instantiate(row, blankPrefix_ + std::to_string(++solutionsConstructed_), emit);
    }
  }
}

/// A resource's description is its own triples, and those of the blank nodes that they lead to.
void Execution::describeResources(const Delta& solutions) {
  RowTable seen(1);
  std::vector<Term> queue;
  const auto enqueue = [&](Term term) {
    if (term && seen.add({&term, 1}, 1).before == 0) queue.push_back(term);
  };
  std::ranges::for_each(described_, enqueue);
  for (const auto solution : solutions) std::ranges::for_each(solution.row.first(width_), enqueue);
  Delta found(3);
  std::vector<Row> triples;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    found.clear();
    triples.clear();
    bySubject_->collect({&queue[next], 1}, found);
    for (const auto triple : found) triples.push_back(triple.row);
    std::ranges::sort(triples, [byText = RowOrder()](Row a, Row b) { return byText.before({}, a, {}, b); });
    for (const Row triple : triples) {
      addTriple(triple);
      if (triple[2].view().isBlank()) enqueue(triple[2]);
    }
  }
}

void Execution::addTriple(Row triple) {
  watchdog_.spend(1);
  if (graph_.add(triple, 1).before != 0) return;
  for (const Term term : triple) report_.rows.add(term.view());
  report_.rows.endRow();
}

void Execution::mark() const {
  pipeline_.mark();
  result_.mark();
  template_.mark();
}

std::size_t Execution::stateBytes() const {
  return pipeline_.stateBytes() + result_.stateBytes() + graph_.memoryBytes() + report_.rows.memoryBytes() +
         bytesOfCopies_;
}

}  // namespace weir
