#pragma once

// The operations of the two languages, by the names that `ast::operation` gives them. Each gives none for another call.

#include "engine/expression/function.hpp"
#include "engine/search/blank_names.hpp"

namespace weir::search {

/// `+`, and `like`, which here only turns a pattern into one for REGEX.
std::optional<expr::Function> tequilaFunction(const ast::Expression& call, const BlankNames& blanks);

/// Those of Filter and Fun. Throws InputError for a regular expression that cannot be run.
std::optional<expr::Function> xalibFunction(const ast::Expression& call);

inline bool isOperation(const ast::Expression& call, std::string_view name) {
  return call.kind == ast::Expression::Kind::Function && call.term.kind == ast::Term::Kind::Literal &&
         call.term.value == name;
}

}  // namespace weir::search
