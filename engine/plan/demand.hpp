#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir {

/// For each node, the variables that its readers need; none for a node that the result does not depend on.
std::vector<std::optional<algebra::Variables>> neededVariables(const algebra::Query& query);

/// The variables of a node that tell its solutions apart: those that the query's text has, and the needed ones.
algebra::Variables withWrittenVariables(algebra::Variables needed, const algebra::Node& node);

}  // namespace weir
