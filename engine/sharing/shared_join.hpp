#pragma once

#include "engine/query/variant.hpp"

namespace weir {

/// One set of windows and one join for many queries. Their arguments are the rows of one more input, so the join's
/// result is the union of theirs, and each row's parameters say whose it is. A window keeps only the matches that
/// have some query's arguments, which it finds out with one look-up.
class SharedJoin {
public:
  /// Its windows fall in step with the founder's, whose work it takes over.
  SharedJoin(Variant& founder, const Resources& resources);

  std::deque<Window>& windows() { return pipeline_.windows(); }
  Budget& budget() { return budget_; }

  /// Takes over the join of a variant, or of all of another shared join's. The windows must be in step and flushed.
  void takeOver(Variant& variant);
  void takeOver(SharedJoin& other, const std::vector<Variant*>& variants);

  void remove(Variant& variant);

  /// Puts the join's changes into the variants' inlets. Returns whether the store's change concerns it.
  bool run(const StoreChange* storeChange = nullptr);

  void makeDue(Variant& variant);

  /// The variants that have had changes since the last call, and those that always report.
  const std::vector<Variant*>& takeDue();

  /// Those that have come to have many changes waiting.
  std::vector<Variant*> takeFull() { return std::exchange(full_, {}); }

  void mark() const { pipeline_.mark(); }
  [[nodiscard]] std::size_t stateBytes() const { return pipeline_.stateBytes(); }
  [[nodiscard]] PlanNode describe() const;

private:
  /// A triple pattern, and where its parameters are.
  struct Pattern {
    PatternRelation* relation;
    std::unique_ptr<Gate> gate;
    Columns arguments;  ///< For each of the gate's columns.
  };

  void adoptMatches(Pipeline& from, const std::vector<Term>& key);
  void admit(const std::vector<Variant*>& variants);
  void changeKey(Row key, Weight weight);
  void route(Row row, Weight weight);

  Dictionary& dictionary_;
  Schema parameters_;
  Pipeline pipeline_;
  Budget budget_;
  Delta& keyChanges_;
  Columns keyColumns_;
  std::vector<Pattern> patterns_;
  RowTable keys_;
  std::vector<std::vector<Variant*>> variantsByKey_;  ///< By the key's slot.
  std::size_t variantCount_ = 0;
  std::vector<Variant*> due_;
  std::vector<Variant*> taken_;
  std::vector<Variant*> full_;
  std::vector<Term> key_;
};

}  // namespace weir
