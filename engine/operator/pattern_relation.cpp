#include "engine/operator/pattern_relation.hpp"

namespace weir {

class PatternRelation::PatternProbe final : public Probe {
public:
  PatternProbe(const PatternRelation& relation, const Columns& columns)
      : relation_(relation), columns_(columns), copies_(relation.copies_.finder(columns)) {
    if (relation.stored_) stored_ = relation.stored_->probe(columns);
  }

  void collect(Row key, Delta& out) override {
    const bool hasStored = relation_.hasStored();
    if (hasStored) collectStored(key, out);
    if (relation_.copies_.empty()) return;
    copies_.forEach(key, [&](Slot slot) {
      const Row row = relation_.copies_.row(slot);
      if (!hasStored || !relation_.isStored(row)) out.add(row, 1);
    });
  }

  void prefetch(Row key) const override {
    if (!relation_.copies_.empty()) copies_.prefetch(key);
  }

private:
  void collectStored(Row key, Delta& out) {
    const RowTable& unabsorbed = relation_.unabsorbed_;
    if (unabsorbed.empty()) return relation_.stored_->collect(stored_, key, out);
    Delta current(out.width());
    relation_.stored_->collect(stored_, key, current);
    for (const auto [row, weight] : current) {
      if (unabsorbed.weightOf(row) == 0) out.add(row, 1);
    }
    unabsorbed.finder(columns_).forEach(key, [&](Slot slot) {
      if (unabsorbed.weight(slot) < 0) out.add(unabsorbed.row(slot), 1);
    });
  }

  const PatternRelation& relation_;
  Columns columns_;
  RowTable::Finder copies_;
  StaticPattern::Probe stored_{};
};

PatternRelation::PatternRelation(Schema schema, std::optional<StaticPattern> stored, std::string text)
    : schema_(std::move(schema)),
      stored_(std::move(stored)),
      text_(std::move(text)),
      copies_(schema_.width()),
      unabsorbed_(schema_.width()),
      inbox_(schema_.width()),
      changes_(schema_.width()) {}

bool PatternRelation::isStored(Row row) const {
  const Weight change = unabsorbed_.weightOf(row);
  return change == 0 ? stored_->contains(row) : change < 0;
}

bool PatternRelation::noteStore(const Tick& tick) {
  if (!stored_) return false;
  if (tick.storeChange) stored_->collectChanges(*tick.storeChange, unabsorbed_);
  if (tick.first || !unabsorbed_.empty()) storedSize_ = stored_->estimateSize();
  return !unabsorbed_.empty();
}

const Delta& PatternRelation::absorb() {
  constexpr std::size_t prefetchDistance = 8;
  changes_.clear();
  if (!unabsorbed_.empty()) {
    unabsorbed_.forEach([&](Slot slot) {
      if (copies_.find(unabsorbed_.row(slot)) == noSlot) changes_.add(unabsorbed_.row(slot), unabsorbed_.weight(slot));
    });
    unabsorbed_.clear();
  }
  for (std::size_t n = 0; n < inbox_.size(); ++n) {
    if (n + prefetchDistance < inbox_.size()) copies_.prefetch(inbox_[n + prefetchDistance].row);
    const auto [row, weight] = inbox_[n];
    const Weight change = copies_.add(row, weight).presenceChange();
    if (change != 0 && (storedSize_ == 0 || !stored_->contains(row))) changes_.add(row, change);
  }
  inbox_.clear();
  changeCount_ += changes_.size();
  return changes_;
}

std::unique_ptr<Relation::Probe> PatternRelation::probe(const Columns& columns) {
  return std::make_unique<PatternProbe>(*this, columns);
}

double PatternRelation::size() const {
  return storedSize_ + static_cast<double>(copies_.size() + unabsorbed_.size());
}

double PatternRelation::fanout(const Columns& columns) const {
  if (columns.empty()) return size();
  return copies_.fanout(columns) + (storedSize_ == 0 ? 0 : stored_->fanout(columns));
}

std::size_t PatternRelation::stateBytes() const {
  return copies_.memoryBytes() + unabsorbed_.memoryBytes() + inbox_.memoryBytes() + changes_.memoryBytes();
}

PlanNode PatternRelation::describe() const {
  return {"Pattern", text_, schema_.variables, static_cast<std::int64_t>(size()), changeCount_, {}};
}

}  // namespace weir
