#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir::algebra {

/// SPARQL 1.1 §18.2, with windows. `streams` are those that `STREAM ?s` ranges over.
/// Throws InputError for what Weir does not evaluate.
Query translate(const ast::Query& query, std::vector<std::string> streams);

}  // namespace weir::algebra
