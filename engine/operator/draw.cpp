#include <fmt/format.h>

#include <random>

#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// Extends each copy of a solution with a random string, from which RAND, UUID and BNODE derive their values.
/// It acts on the net change between evaluations, so a solution keeps its string for as long as it lasts.
class Draw final : public Operator {
public:
  Draw(Schema schema, const Operator& input, Dictionary& dictionary)
      : Operator("Draw", std::move(schema)),
        input_(input),
        dictionary_(dictionary),
        pending_(input.schema().width()),
        drawn_(input.schema().width() + 1),
        bySolution_(drawn_.finder(firstColumns(input.schema().width()))),
        row_(drawn_.width()) {
    std::random_device device;
    prefix_ = fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
  }

  void mark() const override {
    pending_.mark();
    drawn_.mark();
  }

  [[nodiscard]] std::size_t stateBytes() const override { return pending_.memoryBytes() + drawn_.memoryBytes(); }

private:
  void step(const Tick& tick) override {
    pending_.addAll(input_.output());
    if (!tick.evaluation) return;
    pending_.forEach([&](Slot slot) {
      for (Weight n = 0; n < pending_.weight(slot); ++n) add(pending_.row(slot));
      for (Weight n = 0; n > pending_.weight(slot); --n) remove(pending_.row(slot));
    });
    pending_.clear();
  }

  void add(Row solution) {
    copyRow(solution, row_.data());
    row_.back() = dictionary_.intern(literalKey(prefix_ + std::to_string(count_++)));
    drawn_.add(row_, 1);
    out().add(row_, 1);
  }

  void remove(Row solution) {
    Slot found = noSlot;
    bySolution_.forEachWhile(solution, [&](Slot slot) {
      found = slot;
      return false;
    });
    out().add(drawn_.row(found), -1);
    drawn_.addAt(found, -1);
  }

  const Operator& input_;
  Dictionary& dictionary_;
  RowTable pending_;
  RowTable drawn_;
  RowTable::Finder bySolution_;
  std::vector<Term> row_;
  std::string prefix_;
  std::uint64_t count_ = 0;
};

}  // namespace

OperatorPtr makeDraw(const Operator& input, const std::string& variable, Dictionary& dictionary) {
  Schema schema = input.schema();
  schema.add(variable, true);
  return std::make_unique<Draw>(std::move(schema), input, dictionary);
}

}  // namespace weir
