#pragma once

#include <map>

#include "engine/algebra/algebra.hpp"

namespace weir {

/// Which nodes of a query depend on what its windows hold. The others are the same in all parts. A seed does not pass
/// the dependence on: whatever rows it has, what is computed for each of them is the same.
class WindowReaders {
public:
  explicit WindowReaders(const algebra::Query& query);

  [[nodiscard]] bool operator()(algebra::NodeId id) const { return reads_[id]; }

  /// The patterns over windows on which the node depends, in the order of the text.
  [[nodiscard]] std::vector<const algebra::Scan*> scansUnder(algebra::NodeId id) const;

private:
  const algebra::Query& query_;
  std::vector<bool> reads_;
};

/// A variable as its user knows it: without a subquery's suffix, and `[]` if the translation has made it up.
std::string writtenName(const algebra::Variable& variable);

/// The same, with the `?` if it is a variable.
std::string writtenForm(const algebra::Variable& variable);

/// Finds out whether nodes *keep to* a variable: their rows in which it is unbound or a part's own stay the same if
/// the windows drop the matches of other parts. Their other rows may be anything.
class KeyCheck {
public:
  KeyCheck(const algebra::Query& query, const WindowReaders& readsWindows, algebra::Variable key)
      : query_(query), readsWindows_(readsWindows), key_(std::move(key)) {}

  /// Gives the reason if the node does not keep to the key.
  std::optional<std::string> objectionTo(algebra::NodeId id);

  /// For each pattern over windows under the nodes checked, the name that the key has there.
  [[nodiscard]] const std::map<algebra::NodeId, algebra::Variable>& keysOfScans() const { return keysOfScans_; }

private:
  using Objection = std::optional<std::string>;

  // Each judges the node `current_`, in which the key is called `name_`, and says what it requires of its inputs.
  Objection judge(const algebra::Scan& scan);
  Objection judge(const algebra::Project& project);
  Objection judge(const algebra::Extend& extend);
  Objection judge(const algebra::Group& group);
  Objection judge(const algebra::Slice& slice);
  Objection judge(const algebra::Draw& draw);
  Objection judge(const algebra::LeftJoin& join) { return judgeLookUp(join.keys); }
  Objection judge(const algebra::SemiJoin& join) { return judgeLookUp(join.keys); }
  Objection judge(const algebra::Join& /*join*/) { return requireOfInputs(name_); }
  Objection judge(const algebra::Union& /*unite*/) { return requireOfInputs(name_); }
  Objection judge(const algebra::Distinct& /*distinct*/) { return requireOfInputs(name_); }
  Objection judgeLookUp(const algebra::Keys& keys);

  void require(algebra::NodeId id, const algebra::Variable& name);
  Objection requireOfInputs(const algebra::Variable& name);
  [[nodiscard]] const algebra::Node& node() const { return query_.nodes[current_]; }
  [[nodiscard]] std::string key() const { return writtenForm(key_); }
  [[nodiscard]] std::string firstPatternUnder(algebra::NodeId id) const;

  const algebra::Query& query_;
  const WindowReaders& readsWindows_;
  algebra::Variable key_;
  std::set<std::pair<algebra::NodeId, algebra::Variable>> required_;  ///< Yet to be judged, the last first.
  std::map<algebra::NodeId, algebra::Variable> keysOfScans_;
  algebra::NodeId current_ = 0;
  algebra::Variable name_;
};

}  // namespace weir
