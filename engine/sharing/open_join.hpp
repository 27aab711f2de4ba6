#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir {

/// The join in which a query reads its windows, with parameters in place of the IRIs and literals that it picks.
/// Queries that differ only in these, or in what they do with the join's rows, have equal nodes here.
struct OpenJoin {
  /// The scans in their order, an empty Values of the parameters, and the join of them all.
  algebra::Query query;

  std::vector<algebra::Variable> parameters;
  std::vector<std::string> arguments;  ///< The keys of this query's values for them.
};

/// None unless a single join, of triple patterns alone, reads all the query's windows, and none is of the kind ALL.
std::optional<OpenJoin> openJoinOf(const algebra::Query& query);

}  // namespace weir
