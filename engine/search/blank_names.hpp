#pragma once

#include <cstdint>
#include <string>

#include "engine/term/term_view.hpp"

namespace weir::search {

/// Labels the blank nodes of one Tequila query, each of which is a source and a local name (§2.10).
///
/// A label is `t<query>_<source>_<local name>`. A source is a string of `q` for the query, `c` for `construct` and `d`
/// for the data, whose labels no reader makes in this form. So a query cannot name a node of the data.
class BlankNames {
public:
  explicit BlankNames(std::uint64_t query) : prefix_('t' + std::to_string(query) + '_') {}

  [[nodiscard]] std::string ofQuery(std::string_view local) const;
  [[nodiscard]] std::string constructed(std::uint64_t context, std::uint64_t repeat) const;

  /// §2.11. The first must be a blank node.
  [[nodiscard]] std::string concatenated(TermView first, TermView second) const;

private:
  struct Name {
    std::string source;
    std::string local;  ///< Escaped.
  };

  [[nodiscard]] Name nameOf(TermView term) const;

  std::string prefix_;
};

}  // namespace weir::search
