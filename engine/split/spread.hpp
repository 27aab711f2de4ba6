#pragma once

#include "engine/split/key_check.hpp"

namespace weir {

/// A way to compute a node as the sum of parts.
struct Spread {
  algebra::Variable key;

  /// The nodes of which each part keeps only its own rows. From these up, each row is handled by itself.
  std::set<algebra::NodeId> shared;

  std::map<algebra::NodeId, algebra::Variable> keysOfScans;
};

/// The node must read windows. Gives the spread by the best key that has one, or else the objection to the best key.
std::variant<Spread, std::string> spreadOf(const algebra::Query& query, algebra::NodeId top);

/// The query with the patterns' keys set, and a Share over each shared node.
algebra::Query withSpread(algebra::Query query, const Spread& spread);

}  // namespace weir
