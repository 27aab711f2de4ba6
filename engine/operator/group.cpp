#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// For MIN or MAX, an earlier aggregate that is the other of the two, on the same values.
std::optional<std::size_t> oppositeOf(const std::vector<AggregateColumn>& aggregates, std::size_t n) {
  using enum ast::AggregateFunction;
  const ast::AggregateFunction function = aggregates[n].spec.function;
  for (std::size_t other = 0; other < n && (function == Min || function == Max); ++other) {
    const bool isOpposite = aggregates[other].spec.function == (function == Min ? Max : Min);
    if (isOpposite && aggregates[other].argument == aggregates[n].argument) return other;
  }
  return std::nullopt;
}

bool keepsValues(const AggregateColumn& aggregate) {
  using enum ast::AggregateFunction;
  const ast::AggregateFunction function = aggregate.spec.function;
  return aggregate.spec.distinct || (function != Count && function != Sum && function != Avg);
}

/// Keeps an accumulator for each aggregate of each group. At an evaluation, each group that was touched retracts
/// its old row and inserts its new one.
class Group final : public Operator {
public:
  Group(Schema schema, const Operator& input, Columns key, std::vector<AggregateColumn> aggregates,
        const Operator* domain, Dictionary& dictionary)
      : Operator("Group", std::move(schema)),
        input_(input),
        domain_(domain),
        dictionary_(dictionary),
        keyColumns_(std::move(key)),
        aggregates_(std::move(aggregates)),
        anyValue_(dictionary.intern(literalKey(""))),
        keys_(keyColumns_.size()),
        key_(keyColumns_.size()),
        row_(this->schema().width()),
        waiting_(input.schema().width()),
        batches_(std::ranges::any_of(aggregates_, keepsValues)) {
    for (std::size_t n = 0; n < aggregates_.size(); ++n) {
      const std::optional<std::size_t> opposite = oppositeOf(aggregates_, n);
      opposites_.push_back(opposite && !opposites_[*opposite] ? opposite : std::nullopt);
    }
    for (const AggregateColumn& aggregate : aggregates_) {
      const bool countsSolutions = !aggregate.argument && aggregate.spec.distinct;
      solutions_.push_back(countsSolutions ? std::make_unique<RowTable>(aggregate.solution.size()) : nullptr);
    }
    for (AggregateColumn& aggregate : aggregates_) aggregate.spec.distinct &= aggregate.argument.has_value();
    const std::vector keyVariables(this->schema().variables.begin(),
                                   this->schema().variables.end() - std::ssize(aggregates_));
    if (domain_) domainColumns_ = domain_->schema().columnsOf(keyVariables);
  }

  void mark() const override {
    anyValue_.mark();
    keys_.mark();
    waiting_.mark();
    for (const auto& solutions : solutions_) {
      if (solutions) solutions->mark();
    }
    for (const State& group : groups_) {
      for (const auto& accumulator : group.accumulators) accumulator->mark();
      for (const Term term : group.emitted) term.mark();
    }
  }

  [[nodiscard]] std::size_t stateBytes() const override {
    std::size_t bytes = keys_.memoryBytes() + waiting_.memoryBytes() + groups_.capacity() * sizeof(State);
    for (const auto& solutions : solutions_) bytes += solutions ? solutions->memoryBytes() : 0;
    for (const State& group : groups_) {
      for (const auto& accumulator : group.accumulators) bytes += accumulator->memoryBytes();
    }
    return bytes;
  }

private:
  static constexpr std::uint32_t none = UINT32_MAX;
  static constexpr std::size_t mostWaiting = 16384;

  struct State {
    std::vector<std::unique_ptr<Accumulator>> accumulators;
    std::vector<Term> emitted;
    Weight members = 0;  ///< Rows of the input and of the domain.
    std::uint32_t firstWaiting = none;
    std::uint32_t lastWaiting = none;
    bool isEmitted = false;
    bool isTouched = false;
  };

  void step(const Tick& tick) override {
    if (domain_) {
      for (const auto [row, weight] : domain_->output()) touch(row, domainColumns_).members += weight;
    }
    for (const auto [row, weight] : input_.output()) {
      State& group = touch(row, keyColumns_);
      group.members += weight;
      batches_ ? postpone(group, row, weight) : accumulate(group, row, weight);
    }
    if (!tick.evaluation) return;
    for (const Slot slot : touched_) emit(slot);
    touched_.clear();
    forgetWaiting();
  }

  /// Accumulators that keep values are large. Giving each several rows at once saves most of their cache misses.
  void postpone(State& group, Row row, Weight weight) {
    const auto number = static_cast<std::uint32_t>(waiting_.size());
    waiting_.add(row, weight);
    nextWaiting_.push_back(none);
    (group.firstWaiting == none ? group.firstWaiting : nextWaiting_[group.lastWaiting]) = number;
    if (group.firstWaiting == number) withWaiting_.push_back(static_cast<Slot>(&group - groups_.data()));
    group.lastWaiting = number;
    if (waiting_.size() < mostWaiting) return;
    for (const Slot slot : withWaiting_) catchUp(groups_[slot]);
    forgetWaiting();
  }

  void catchUp(State& group) {
    for (std::uint32_t at = std::exchange(group.firstWaiting, none); at != none; at = nextWaiting_[at]) {
      accumulate(group, waiting_[at].row, waiting_[at].weight);
    }
  }

  void forgetWaiting() {
    waiting_.clear();
    nextWaiting_.clear();
    withWaiting_.clear();
  }

  void accumulate(State& group, Row row, Weight weight) {
    for (std::size_t n = 0; n < aggregates_.size(); ++n) {
      if (!opposites_[n]) accumulate(n, *group.accumulators[n], row, weight);
    }
  }

  State& touch(Row row, const Columns& columns) {
    gather(row, columns, key_.data());
    Slot slot = keys_.find(key_);
    if (slot == noSlot) {
      slot = keys_.add(key_, 1).slot;
      if (slot >= groups_.size()) groups_.resize(slot + 1);
      for (const auto& aggregate : aggregates_) groups_[slot].accumulators.push_back(makeAccumulator(aggregate.spec));
    }
    if (!std::exchange(groups_[slot].isTouched, true)) touched_.push_back(slot);
    return groups_[slot];
  }

  void accumulate(std::size_t n, Accumulator& accumulator, Row row, Weight weight) {
    if (aggregates_[n].argument) return accumulator.add(termAt(row, *aggregates_[n].argument), weight);
    if (solutions_[n]) {
      solution_.resize(solutions_[n]->width());
      gather(row, aggregates_[n].solution, solution_.data());
      weight = solutions_[n]->add(solution_, weight).presenceChange();
    }
    if (weight != 0) accumulator.add(anyValue_, weight);
  }

  void emit(Slot slot) {
    State& group = groups_[slot];
    group.isTouched = false;
    catchUp(group);
    if (group.members == 0) {
      if (group.isEmitted) out().add(group.emitted, -1);
      group = {};
      keys_.addAt(slot, -1);
      return;
    }
    copyRow(keys_.row(slot), row_.data());
    for (std::size_t n = 0; n < aggregates_.size(); ++n) {
      const std::optional<std::size_t> opposite = opposites_[n];
      row_[key_.size() + n] =
          opposite ? group.accumulators[*opposite]->opposite() : group.accumulators[n]->result(dictionary_);
    }
    if (group.isEmitted && group.emitted == row_) return;
    if (group.isEmitted) out().add(group.emitted, -1);
    out().add(row_, 1);
    group.emitted = row_;
    group.isEmitted = true;
  }

  const Operator& input_;
  const Operator* domain_;
  Dictionary& dictionary_;
  Columns keyColumns_;
  Columns domainColumns_;
  std::vector<AggregateColumn> aggregates_;
  std::vector<std::unique_ptr<RowTable>> solutions_;  ///< For each COUNT(DISTINCT *).
  Term anyValue_;                                     ///< What COUNT(*) counts.
  RowTable keys_;
  std::vector<State> groups_;  ///< By the key's slot.
  std::vector<Slot> touched_;
  std::vector<Term> key_;
  std::vector<Term> row_;
  std::vector<Term> solution_;
  std::vector<std::optional<std::size_t>> opposites_;  ///< For an aggregate that reads another's values, that one.

  // Rows that the accumulators have yet to get, in a list for each group.
  Delta waiting_;
  std::vector<std::uint32_t> nextWaiting_;
  std::vector<Slot> withWaiting_;
  bool batches_;
};

}  // namespace

OperatorPtr makeGroup(Schema schema, const Operator& input, Columns key, std::vector<AggregateColumn> aggregates,
                      const Operator* domain, Dictionary& dictionary) {
  return std::make_unique<Group>(std::move(schema), input, std::move(key), std::move(aggregates), domain, dictionary);
}

}  // namespace weir
