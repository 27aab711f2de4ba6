#pragma once

#include "engine/query/cohort.hpp"

namespace weir {

/// Knows which cohorts could share their work, and unites them once they are in step. A query that is registered on a
/// running stream gets there when its windows have filled.
class Kinship {
public:
  void add(Cohort& cohort);
  void unite();

private:
  struct Kin {
    std::shared_ptr<const Likeness> likeness;
    std::vector<std::weak_ptr<Cohort>> cohorts;  ///< The oldest first.
  };

  std::vector<Kin> kins_;
};

}  // namespace weir
