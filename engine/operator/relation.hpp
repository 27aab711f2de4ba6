#pragma once

#include <memory>

#include "engine/operator/operator.hpp"

namespace weir {

/// An input that can be searched as well as followed. It shows its old content until `absorb` is called.
class Relation {
public:
  /// Finds rows by the values of some columns.
  class Probe {
  public:
    virtual ~Probe() = default;
    virtual void collect(Row key, Delta& out) = 0;

    /// Hints that `collect` will soon be called with the key.
    virtual void prefetch(Row key) const = 0;
  };

  virtual ~Relation() = default;

  [[nodiscard]] virtual const Schema& schema() const = 0;

  /// Called at the start of a tick that is the first or has a store change, before any probe.
  /// Returns whether the change concerns it.
  virtual bool noteStore(const Tick& /*tick*/) { return false; }

  /// Takes this tick's changes in, and returns them. Static data is there from the start, and is not among them.
  virtual const Delta& absorb() = 0;

  [[nodiscard]] virtual std::unique_ptr<Probe> probe(const Columns& columns) = 0;
  virtual void dropUnusedIndexes() = 0;

  /// May be an estimate, but is zero only if there are no rows.
  [[nodiscard]] virtual double size() const = 0;

  /// Estimates how many rows a probe on these columns finds, if it finds any.
  [[nodiscard]] virtual double fanout(const Columns& columns) const = 0;

  virtual void mark() const = 0;
  [[nodiscard]] virtual std::size_t stateBytes() const = 0;
};

/// Keeps an operator's result.
std::unique_ptr<Relation> materialise(const Operator& input);

}  // namespace weir
