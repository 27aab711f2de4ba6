#pragma once

#include <string>
#include <vector>

namespace weir::ast {

/// How an XaLib query writes resources, in its text and in its rows.
struct RowStyle {
  struct Prefix {
    std::string name;  ///< Without a colon.
    std::string iri;
  };

  std::string start = "<";
  std::string end = ">";
  std::vector<Prefix> prefixes;
};

}  // namespace weir::ast
