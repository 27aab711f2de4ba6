#include <set>

#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// OFFSET and LIMIT. Keeps each partition's rows in order, and at an evaluation reads the first offset + limit rows
/// of those that were touched. Without a limit it passes all rows on and takes the first `offset` away.
class Slice final : public Operator {
public:
  Slice(const Operator& input, SliceSpec spec)
      : Operator("Slice", input.schema()),
        input_(input),
        spec_(std::move(spec)),
        rows_(input.schema().width()),
        pending_(rows_.width()),
        net_(rows_.width()),
        keys_(spec_.partition.size()),
        key_(keys_.width()) {}

  void mark() const override {
    rows_.mark();
    pending_.mark();
  }

  [[nodiscard]] std::size_t stateBytes() const override {
    constexpr std::size_t treeNodeBytes = 40 + sizeof(Entry);
    return rows_.memoryBytes() + pending_.memoryBytes() + net_.memoryBytes() + keys_.memoryBytes() +
           rows_.size() * treeNodeBytes + keys_.size() * sizeof(Partition);
  }

private:
  struct Entry {
    OrderedTerm lead;
    Slot slot;
  };

  struct Before {
    const Slice* slice;

    bool operator()(const Entry& a, const Entry& b) const {
      return slice->spec_.order.before(a.lead, slice->rows_.row(a.slot), b.lead, slice->rows_.row(b.slot));
    }
  };

  struct Partition {
    std::set<Entry, Before> entries;
    Delta chosen;  ///< What it last added to the result. These rows stay in `rows_` until the next evaluation.
    bool isTouched = false;
  };

  void step(const Tick& tick) override {
    pending_.addAll(input_.output());
    if (!tick.evaluation || pending_.empty()) return;
    pending_.forEach([&](Slot slot) { apply(pending_.row(slot), pending_.weight(slot)); });
    pending_.clear();
    for (const Slot slot : touched_) choose(slot);
    touched_.clear();
    net_.drainInto(out());
  }

  void apply(Row row, Weight weight) {
    if (!spec_.limit) net_.add(row, weight);
    Partition& partition = touch(row);
    const Slot slot = rows_.find(row);
    if (slot != noSlot && rows_.weight(slot) + weight == 0) partition.entries.erase(places_[slot]);
    const RowTable::Update update = rows_.add(row, weight);
    if (update.before != 0) return;
    if (update.slot >= places_.size()) places_.resize(update.slot + 1);
    places_[update.slot] = partition.entries.insert({spec_.order.leadOf(row), update.slot}).first;
  }

  Partition& touch(Row row) {
    gather(row, spec_.partition, key_.data());
    Slot slot = keys_.find(key_);
    if (slot == noSlot) {
      slot = keys_.add(key_, 1).slot;
      if (slot >= partitions_.size()) partitions_.resize(slot + 1);
      partitions_[slot] =
          std::make_unique<Partition>(Partition{std::set<Entry, Before>(Before{this}), Delta(rows_.width())});
    }
    if (!std::exchange(partitions_[slot]->isTouched, true)) touched_.push_back(slot);
    return *partitions_[slot];
  }

  void choose(Slot slot) {
    Partition& partition = *partitions_[slot];
    partition.isTouched = false;
    for (const auto [row, weight] : partition.chosen) net_.add(row, -weight);
    partition.chosen.clear();
    std::uint64_t toSkip = spec_.limit ? spec_.offset : 0;
    std::uint64_t toTake = spec_.limit.value_or(spec_.offset);
    for (auto entry = partition.entries.begin(); toTake != 0 && entry != partition.entries.end(); ++entry) {
      const auto copies = static_cast<std::uint64_t>(rows_.weight(entry->slot));
      const std::uint64_t skipped = std::min(copies, toSkip);
      const std::uint64_t taken = std::min(copies - skipped, toTake);
      toSkip -= skipped;
      toTake -= taken;
      if (taken != 0) partition.chosen.add(rows_.row(entry->slot), static_cast<Weight>(taken) * (spec_.limit ? 1 : -1));
    }
    net_.addAll(partition.chosen);
    if (!partition.entries.empty()) return;
    partitions_[slot].reset();
    keys_.addAt(slot, -1);
  }

  const Operator& input_;
  SliceSpec spec_;
  RowTable rows_;
  std::vector<std::set<Entry, Before>::iterator> places_;  ///< By the row's slot, so that erasing compares nothing.
  RowTable pending_;
  RowTable net_;
  RowTable keys_;
  std::vector<std::unique_ptr<Partition>> partitions_;  ///< By the key's slot.
  std::vector<Slot> touched_;
  std::vector<Term> key_;
};

}  // namespace

OperatorPtr makeSlice(const Operator& input, SliceSpec spec) {
  return std::make_unique<Slice>(input, std::move(spec));
}

}  // namespace weir
