#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/expression/expression.hpp"
#include "engine/mapping/field_names.hpp"
#include "engine/mapping/settings.hpp"
#include "grammar/parse.hpp"

namespace weir::mapping {

/// A CONSTRUCT query, compiled to work on one row of terms for each record.
struct TemplatePlan {
  /// A BIND or a FILTER.
  struct Step {
    std::unique_ptr<Expression> expression;
    std::vector<std::size_t> inputs;    ///< The columns without which it has no value.
    std::optional<std::size_t> target;  ///< None for a FILTER.
    std::uint64_t line = 0;
    std::string advice;  ///< For when it fails.
  };

  /// A constant, a column, or with neither the blank node of that number.
  struct Part {
    TermView constant;
    std::optional<std::size_t> column;
    std::size_t blank = 0;
  };

  struct Triple {
    std::array<Part, 3> parts;
    std::uint64_t line = 0;
  };

  std::vector<std::string> variables;     ///< Each column's name.
  std::vector<std::size_t> fieldColumns;  ///< Each field's column.
  std::vector<Step> steps;                ///< The BINDs in order, and then the FILTERs.
  std::vector<Triple> triples;
  std::size_t blanks = 0;
  std::shared_ptr<const void> constants;  ///< What the triples' constants point into.

  std::optional<std::size_t> timeField;   ///< Unless a BIND gives the time.
  std::optional<std::size_t> timeColumn;  ///< If one does.
  std::optional<std::size_t> topicField;
  std::optional<std::size_t> rowNumberColumn;
  std::optional<std::size_t> seedColumn;  ///< For the random functions.
};

/// Adds the fields that the template reads to `fields`. Throws InputError.
TemplatePlan planTemplate(const Settings& settings, const ParseOptions& options, FieldNames& fields,
                          Dictionary& dictionary, const expr::Dialect& dialect);

}  // namespace weir::mapping
