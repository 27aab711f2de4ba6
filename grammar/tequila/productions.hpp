#pragma once

// Tequila (Galgonek, "Tequila - a query language for the Semantic Web", 2009). Sections are those of that paper.

#include "grammar/program.hpp"
#include "grammar/terms.hpp"

namespace weir::syntax::tequila {

inline constexpr std::string_view vocabulary = "http://ulita.ms.mff.cuni.cz/tequila/term#";

// triplets.cpp. In each, an expression in place of a term becomes a goal before the one that uses its value.
bool triplets(Parser& in, ast::Goal& out);
bool construct(Parser& in, ast::Goal& out);
bool use(Parser& in, ast::Goal& out);
bool source(Parser& in, ast::Goal& out);
bool endOfStatement(Parser& in);  ///< A dot, which may be left out before `}`.

// patterns.cpp
bool definition(Parser& in, ast::Definition& out);
bool mainQuery(Parser& in, ast::Definition& out);

// query.cpp
/// The whole text, with all that it imports. Throws InputError.
ast::Query query(Parser& in, std::string_view text, const ParseOptions& options);

}  // namespace weir::syntax::tequila
