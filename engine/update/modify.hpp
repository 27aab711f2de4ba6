#pragma once

#include <cstdint>

#include "engine/operator/watchdog.hpp"
#include "engine/report/report.hpp"
#include "engine/store/store.hpp"
#include "engine/term/dictionary.hpp"
#include "grammar/update.hpp"

namespace weir {

struct ModifyContext {
  Store& store;
  Dictionary& dictionary;
  Watchdog& watchdog;
  std::uint64_t& lastBlankScope;
};

/// What the DATA forms are applied to: one solution that binds nothing.
Report emptySolution();

/// Deletes for all solutions, and then inserts for all (SPARQL 1.1 Update §3.1.3). Returns how many quads were left
/// out of the insertion because they are not RDF.
std::size_t modify(const ModifyContext& context, const ast::Operation& operation, const Report& solutions);

}  // namespace weir
