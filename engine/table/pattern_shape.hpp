#pragma once

#include <array>

#include "engine/table/delta.hpp"

namespace weir {

/// What a triple pattern asks of each part of a statement, and which column of its row that part fills.
struct PatternShape {
  /// The first four are the columns of a quad. Element and Time apply only in windows.
  enum PartName : std::size_t { Subject, Predicate, Object, Graph, Element, Time, PartCount };

  struct Part {
    Term constant;
    Column column = noColumn;
    bool repeats = false;  ///< An earlier part has the same variable.

    [[nodiscard]] bool isUsed() const { return constant || column != noColumn; }

    /// Fills this part's column, if the term fits the pattern.
    bool accept(Term term, Term* row) const {
      if (column == noColumn) return !constant || constant == term;
      if (repeats) return row[column] == term;
      row[column] = term;
      return true;
    }
  };

  std::array<Part, PartCount> parts;
  std::size_t width = 0;
};

/// Room for the row of any pattern.
using PatternRow = std::array<Term, PatternShape::PartCount>;

}  // namespace weir
