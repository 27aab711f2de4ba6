#pragma once

// A program as instructions for the Machine.

#include <limits>
#include <memory>
#include <unordered_map>

#include "engine/algebra/algebra.hpp"
#include "engine/expression/expression.hpp"
#include "engine/search/blank_names.hpp"

namespace weir::search {

using Index = std::uint32_t;
inline constexpr Index none = std::numeric_limits<Index>::max();

/// A constant, or a cell of the running procedure.
struct Argument {
  Term constant;
  Index cell = none;
};

/// `cell` is where an instruction keeps a number for a later one, and `target` is an instruction's place.
enum class Op : std::uint8_t {
  Triplet,
  Resources,
  ArcsOut,
  ArcsIn,
  EachGraph,
  Construct,
  Source,
  Filter,
  Unify,
  Call,
  Return,
  Jump,
  Fail,
  Try,          ///< Goes on, and on backtracking goes to `target`.
  MarkChoices,  ///< Notes how many choices are open.
  Cut,          ///< Drops the choices made since.
  Commit,       ///< Drops only the first of them.
  MarkItems,    ///< Notes where the solution ends.
  DropItems,    ///< Leaves what has been added since out of the solution.
  MarkSource,
  ReadItems,  ///< The same as DropItems, and makes those items the data source.
  ResetSource,
  BeginGet,
  Gather,    ///< Adds the items since the mark to what the innermost `get` has, and fails.
  EndGet,    ///< Adds that to the solution.
  EndQuery,  ///< Gives its value to the argument instead.
  EndGraph,  ///< Makes it the result instead.
  Emit,      ///< Adds a row of the arguments to the result, and fails.
};

struct Formula {
  std::unique_ptr<Expression> expression;
  std::vector<Index> cells;    ///< Those that make its row. `none` stands for NOW().
  std::vector<Index> queries;  ///< Where each starts. It ends with a jump back to the formula.

  /// A query runs only once the expression has needed its value, so that `||` and IF can end a recursion.
  std::shared_ptr<Index> needed = std::make_shared<Index>(none);
};

struct Instruction {
  Op op;
  std::vector<Argument> arguments;
  Index cell = none;
  Index target = none;
  Index procedure = 0;  ///< Of which it is a part.
  Position position;
  std::unique_ptr<Formula> formula;
  std::string text;  ///< Of a look-up, for the plan.
};

struct Procedure {
  Term name;  ///< Unbound for the main query, which is the first.
  std::string file;
  Index start = 0;
  Index parameters = 0;  ///< Their cells come first.
  Index cells = 0;
  std::vector<Index> variables;  ///< Their cells. The others are for marks.
};

struct Code {
  /// `query` sets its blank nodes apart from those of others. Throws InputError.
  Code(const algebra::Search& search, const std::string& base, std::uint64_t query, Dictionary& dictionary);

  void mark() const;

  std::vector<Instruction> instructions;
  std::vector<Procedure> procedures;
  std::unordered_map<std::uint64_t, Index> byName;  ///< By the term's id.
  BlankNames blanks;

  /// In XaLib a solution is its bindings, and the query's own literals match by value.
  bool isXaLib;
  bool distinctByValue = false;
  bool distinct;
  std::optional<std::uint64_t> limit;

  bool readsNow = false;
  bool readsNamedGraphs = false;
  bool makesBlanks = false;
};

}  // namespace weir::search
