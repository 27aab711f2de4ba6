#include "engine/operator/relation.hpp"

namespace weir {
namespace {

class TableProbe final : public Relation::Probe {
public:
  explicit TableProbe(RowTable::Finder finder) : finder_(std::move(finder)) {}
  void collect(Row key, Delta& out) override { finder_.collect(key, out); }
  void prefetch(Row key) const override { finder_.prefetch(key); }

private:
  RowTable::Finder finder_;
};

class Materialised final : public Relation {
public:
  explicit Materialised(const Operator& input) : input_(input), table_(input.schema().width()) {}

  [[nodiscard]] const Schema& schema() const override { return input_.schema(); }

  const Delta& absorb() override {
    table_.addAll(input_.output());
    return input_.output();
  }

  std::unique_ptr<Probe> probe(const Columns& columns) override {
    return std::make_unique<TableProbe>(table_.finder(columns));
  }

  void dropUnusedIndexes() override { table_.dropUnusedIndexes(); }
  [[nodiscard]] double size() const override { return static_cast<double>(table_.size()); }
  [[nodiscard]] double fanout(const Columns& columns) const override { return table_.fanout(columns); }
  void mark() const override { table_.mark(); }
  [[nodiscard]] std::size_t stateBytes() const override { return table_.memoryBytes(); }

private:
  const Operator& input_;
  RowTable table_;
};

}  // namespace

std::unique_ptr<Relation> materialise(const Operator& input) {
  return std::make_unique<Materialised>(input);
}

}  // namespace weir
