#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir {

/// The name of the variable by which the query is spread over its parts, without the `?`. If the patterns share only
/// a blank node or the middle of a path, it is `[]`. Throws InputError, with the reason, if it cannot be split.
std::string splitKeyOf(const ast::Query& query, const algebra::Query& algebra);

/// A query, cut into the work of its parts and that of their Merger.
struct Split {
  std::string key;

  /// What a part computes, once `part` is set. Its columns are those of a partial report, and it has no order.
  algebra::Query ofPart;

  /// The DISTINCT and LIMIT that span the parts, in the order in which they apply.
  std::vector<algebra::Operation> tail;

  /// Whether parts send changes that mean nothing without the earlier ones, so that the Merger must keep their sum.
  bool keepsRows = false;

  /// Whether the Merger must follow the evaluations of a paused query too.
  bool mergesWhilePaused = false;
};

/// Throws as `splitKeyOf` does.
Split splitOf(const ast::Query& query, const algebra::Query& algebra);

}  // namespace weir
