#pragma once

#include "engine/algebra/algebra.hpp"
#include "engine/operator/operators.hpp"
#include "engine/plan/resources.hpp"

namespace weir {

/// `input` is null if the node has none.
OperatorPtr makeService(Schema schema, const algebra::Service& service, const std::string& base, const Operator* input,
                        const Resources& resources);

}  // namespace weir
