#pragma once

#include <optional>

#include "engine/operator/relation.hpp"
#include "engine/store/static_pattern.hpp"

namespace weir {

/// The matches of one triple pattern: the set union of those in windows, which it counts, and those in the store.
class PatternRelation final : public Relation {
public:
  PatternRelation(Schema schema, std::optional<StaticPattern> stored, std::string text);

  /// Where windows put each copy of a match that enters or leaves.
  Delta& inbox() { return inbox_; }

  [[nodiscard]] const Schema& schema() const override { return schema_; }
  bool noteStore(const Tick& tick) override;
  const Delta& absorb() override;
  std::unique_ptr<Probe> probe(const Columns& columns) override;
  void dropUnusedIndexes() override { copies_.dropUnusedIndexes(); }
  [[nodiscard]] double size() const override;
  [[nodiscard]] double fanout(const Columns& columns) const override;
  void mark() const override { copies_.mark(); }
  [[nodiscard]] std::size_t stateBytes() const override;

  [[nodiscard]] PlanNode describe() const;

private:
  class PatternProbe;

  [[nodiscard]] bool hasStored() const { return storedSize_ != 0 || !unabsorbed_.empty(); }
  [[nodiscard]] bool isStored(Row row) const;

  Schema schema_;
  std::optional<StaticPattern> stored_;
  std::string text_;
  double storedSize_ = 0;
  RowTable copies_;

  /// The store is shared and has changed already. Until `absorb`, its old content is its new one minus these.
  RowTable unabsorbed_;

  Delta inbox_;
  Delta changes_;
  std::uint64_t changeCount_ = 0;
};

}  // namespace weir
