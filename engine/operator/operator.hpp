#pragma once

#include <string>
#include <vector>

#include "engine/query/query_types.hpp"
#include "engine/store/store.hpp"
#include "engine/table/delta.hpp"

namespace weir {

/// One pass of changes through a query's operators.
struct Tick {
  bool first = false;  ///< The pass that brings in constants and static data.

  /// The instant, if a report follows. Before that an operator may hold changes back, since many will cancel.
  std::optional<Instant> evaluation;

  /// Nothing is held back, but no report follows.
  bool isRehearsal = false;

  const StoreChange* storeChange = nullptr;
};

/// The variables of an operator's columns.
struct Schema {
  std::vector<std::string> variables;

  /// Columns that join by plain equality. In the others, unbound is compatible with anything.
  std::vector<bool> certain;

  [[nodiscard]] std::size_t width() const { return variables.size(); }

  [[nodiscard]] Column columnOf(const std::string& variable) const {
    const auto found = std::ranges::find(variables, variable);
    return found == variables.end() ? noColumn : static_cast<Column>(found - variables.begin());
  }

  template <class Variables>
  [[nodiscard]] Columns columnsOf(const Variables& wanted) const {
    Columns columns;
    columns.reserve(wanted.size());
    for (const std::string& variable : wanted) columns.push_back(columnOf(variable));
    return columns;
  }

  void add(const std::string& variable, bool isCertain) {
    variables.push_back(variable);
    certain.push_back(isCertain);
  }
};

/// Turns the changes of its inputs into the changes of its result. Inputs run first.
class Operator {
public:
  virtual ~Operator() = default;
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;

  void run(const Tick& tick) {
    output_.clear();
    inlet_ ? std::swap(output_, *inlet_) : step(tick);
    changes_ += output_.size();
    for (const auto change : output_) rows_ += change.weight;
  }

  /// From now on it does no work of its own, and its changes are what has been put into the inlet before each tick.
  Delta& openInlet() {
    retire();
    return inlet_.emplace(schema_.width());
  }

  /// Null unless it has been opened.
  [[nodiscard]] const Delta* inlet() const { return inlet_ ? &*inlet_ : nullptr; }

  /// The changes of the last tick.
  [[nodiscard]] const Delta& output() const { return output_; }
  [[nodiscard]] const Schema& schema() const { return schema_; }

  /// Marks the terms that it keeps between ticks.
  virtual void mark() const {}
  [[nodiscard]] virtual std::size_t stateBytes() const { return 0; }

  /// Its line in the plan, without its inputs.
  [[nodiscard]] PlanNode describe() const { return {name_, detail_, schema_.variables, rows_, changes_, {}}; }
  void setDetail(std::string detail) { detail_ = std::move(detail); }

protected:
  Operator(std::string name, Schema schema)
      : name_(std::move(name)), schema_(std::move(schema)), output_(schema_.width()) {}

  virtual void step(const Tick& tick) = 0;

  /// Lets go of its inputs, since `step` will not be called again.
  virtual void retire() {}

  Delta& out() { return output_; }

private:
  std::string name_;
  std::string detail_;
  Schema schema_;
  Delta output_;
  std::optional<Delta> inlet_;
  Weight rows_ = 0;
  std::uint64_t changes_ = 0;
};

}  // namespace weir
