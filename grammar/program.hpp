#pragma once

// What Tequila and XaLib are parsed to: goals that are tried from left to right, with backtracking.

#include "grammar/ast.hpp"
#include "grammar/row_style.hpp"

namespace weir::ast {

/// Variables that a parser makes up start with a dot.
struct Goal {
  enum class Kind {
    Group,      ///< All `parts`, one after the other
    Union,      ///< The solutions of each of the `parts`
    Else,       ///< The solutions of the first of the `parts` that has any
    From,       ///< Two or more `parts`, of which each reads a solution of the next
    Optional,   ///< This and the next three have one part
    Any,        ///<
    Match,      ///<
    Get,        ///<
    Triplet,    ///< Three `terms`
    Construct,  ///< Three `terms`
    Source,     ///< One term
    Use,        ///< The `terms` are the name, then the arguments
    Filter,     ///< `expression`
    Unify,      ///< One term, which is given the value of `expression` or must have it
    Resources,  ///< One term
    ArcsOut,    ///< Two `terms`: a subject and a predicate
    ArcsIn,     ///< Two `terms`: an object and a predicate
    EachGraph,  ///< One term, which ranges over the graphs of With unless it is bound
  };

  Kind kind = Kind::Group;
  std::vector<Goal> parts;
  std::vector<Term> terms;
  std::optional<Expression> expression;
  Position position;
};

/// A named pattern, or the main query.
struct Definition {
  Term name;
  std::vector<Term> parameters;
  Goal body;
  std::vector<Goal> queries;  ///< Those in its expressions, where `queryVariable` stands for each.
  std::string file;           ///< Empty for the query's own text.
  Position importedAt;        ///< In the query's own text.
};

struct Import {
  std::string path;  ///< From the folder of imports.
  std::string text;

  bool operator==(const Import&) const = default;
};

struct Program {
  Definition main;
  std::vector<Definition> definitions;
  std::vector<Import> imports;
  std::optional<RowStyle> rowStyle;  ///< For XaLib without RDFResults.
};

inline constexpr std::string_view queryVariablePrefix = ".get";

inline std::string queryVariable(std::size_t index) {
  return std::string(queryVariablePrefix) + std::to_string(index);
}

/// An operation that SPARQL lacks, as a Function whose name is a literal, which no query can write.
inline Expression operation(std::string name, std::vector<Expression> arguments, Position position) {
  return {.kind = Expression::Kind::Function,
          .term = {.kind = Term::Kind::Literal, .value = std::move(name)},
          .arguments = std::move(arguments),
          .position = position};
}

/// An error in an imported file is placed at the query's own `import`, and its text has the place in the file.
inline InputError errorIn(const std::string& file, Position importedAt, const InputError& error) {
  if (file.empty()) return error;
  return InputError("in " + file + ", " + InputError(error.what(), error.position()).describe(), importedAt);
}

}  // namespace weir::ast
