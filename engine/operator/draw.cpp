#include <xxhash.h>

#include "engine/operator/operators.hpp"

namespace weir {
namespace {

/// Extends each copy of a solution with a random string, from which RAND, UUID and BNODE derive their values.
/// It acts on the net change between evaluations, so a solution keeps its string for as long as it lasts.
class Draw final : public Operator {
public:
  Draw(Schema schema, const Operator& input, Dictionary& dictionary, DrawBook& book)
      : Operator("Draw", std::move(schema)),
        input_(input),
        dictionary_(dictionary),
        book_(book),
        pending_(input.schema().width()),
        drawn_(input.schema().width() + 1),
        bySolution_(drawn_.finder(firstColumns(input.schema().width()))),
        row_(drawn_.width()),
        byName_(firstColumns(input.schema().width())) {
    std::ranges::sort(byName_, {}, [&](Column column) { return input.schema().variables[column]; });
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
    row_.back() = dictionary_.intern(literalKey(book_.draw(digestOf(solution))));
    drawn_.add(row_, 1);
    out().add(row_, 1);
  }

  void remove(Row solution) {
    Slot found = noSlot;
    bySolution_.forEachWhile(solution, [&](Slot slot) {
      found = slot;
      return false;
    });
    if (book_.keepsRecord()) book_.setAside({digestOf(solution), std::string(drawn_.row(found).back().text())});
    out().add(drawn_.row(found), -1);
    drawn_.addAt(found, -1);
  }

  /// It is saved, so it does not depend on the order of the columns.
  [[nodiscard]] std::string digestOf(Row solution) const {
    if (!book_.keepsRecord()) return {};
    std::string text = schema().variables.back();
    for (const Column column : byName_) {
      const std::string_view key = solution[column].view().key();
      text.append(1, ' ').append(std::to_string(key.size())).append(key);
    }
    XXH128_canonical_t digest;
    XXH128_canonicalFromHash(&digest, XXH3_128bits(text.data(), text.size()));
    return {std::begin(digest.digest), std::end(digest.digest)};
  }

  const Operator& input_;
  Dictionary& dictionary_;
  DrawBook& book_;
  RowTable pending_;
  RowTable drawn_;
  RowTable::Finder bySolution_;
  std::vector<Term> row_;
  Columns byName_;
};

}  // namespace

OperatorPtr makeDraw(const Operator& input, const std::string& variable, Dictionary& dictionary, DrawBook& book) {
  Schema schema = input.schema();
  schema.add(variable, true);
  return std::make_unique<Draw>(std::move(schema), input, dictionary, book);
}

}  // namespace weir
