#pragma once

// The productions that cross files, named after those of SPARQL 1.1 §19.8. Each returns false, having taken nothing,
// if the next token does not start it.

#include <chrono>
#include <string_view>
#include <vector>

#include "grammar/terms.hpp"

namespace weir::syntax {

// paths.cpp
bool path(Parser& in, ast::Path& out);
bool link(Parser& in, ast::Path& out);  ///< An IRI, or `a`.

// triples.cpp
bool triplesBlock(Parser& in, std::vector<ast::Triple>& out);
bool triplesTemplate(Parser& in, std::vector<ast::Triple>& out);  ///< Has no paths.

// expressions.cpp
bool expression(Parser& in, ast::Expression& out);
bool brackettedExpression(Parser& in, ast::Expression& out);
bool variableExpression(Parser& in, ast::Expression& out);
bool constraint(Parser& in, ast::Expression& out);

// calls.cpp
bool expressionList(Parser& in, std::vector<ast::Expression>& out);
bool builtinCall(Parser& in, ast::Expression& out);
bool functionCall(Parser& in, ast::Expression& out);
bool iriOrFunction(Parser& in, ast::Expression& out);

// patterns.cpp
bool groupGraphPattern(Parser& in, ast::Pattern& out);
bool inlineData(Parser& in, ast::Values& out);  ///< From VALUES on.

// windows.cpp
bool window(Parser& in, ast::Window& out);
bool positiveDuration(Parser& in, std::string_view what, std::chrono::nanoseconds& out);

// select.cpp
bool distinctOrReduced(Parser& in, ast::Select& out);
bool projections(Parser& in, ast::Select& out);
bool whereClause(Parser& in, ast::Select& out);
bool subSelect(Parser& in, ast::Pattern& out);

// modifiers.cpp
bool solutionModifiers(Parser& in, ast::Select& out);  ///< From AGGREGATE to the trailing VALUES. Never fails.

// dataset.cpp
bool datasetClause(Parser& in, ast::Query& out);

// query.cpp
bool registration(Parser& in, ast::Query& out, std::string_view& name);
void endPrologue(Parser& in, ast::Query& out, std::string_view name);  ///< Takes the name that `registration` found.
ast::Query sparqlQuery(Parser& in);                                    ///< The whole text. Throws InputError.

}  // namespace weir::syntax
