#pragma once

#include "engine/algebra/algebra.hpp"

namespace weir::algebra {

/// What a FROM without FROM NAMED does to the named graphs of a one-shot query. An update's WITH keeps them.
enum class From { HidesNamedGraphs, KeepsNamedGraphs };

/// SPARQL 1.1 §18.2, with windows. `streams` are those that `STREAM ?s` ranges over.
/// Throws InputError for what Weir does not evaluate.
Query translate(const ast::Query& query, std::vector<std::string> streams, From from = From::HidesNamedGraphs);

}  // namespace weir::algebra
