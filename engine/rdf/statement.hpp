#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/term/term_view.hpp"

namespace weir {

/// A quad as read. With a graph and no subject, it only says that the graph exists, as `<g> { }` does.
struct Statement {
  TermView subject;
  TermView predicate;
  TermView object;
  TermView graph;
  std::uint64_t line = 0;
};

/// Statements in the order written, with the memory that their terms point into, which stays put when they move.
/// Blank labels are valid in N-Triples, and local to the document.
struct Statements {
  std::vector<Statement> list;
  std::vector<std::shared_ptr<const void>> storage;
  std::size_t storageBytes = 0;
  std::vector<std::string> warnings;
};

}  // namespace weir
