#pragma once

// The algebra that queries are planned from. It has no correlation and no scopes: EXISTS, OPTIONAL and MINUS are
// joins on equal keys, and a subquery's private variables have names of their own.

#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "engine/expression/accumulator.hpp"
#include "engine/split/part.hpp"
#include "grammar/ast.hpp"

namespace weir::ast {

// The algebra compares what it holds of the syntax tree by meaning, wherever it stands in the text.
bool operator==(const Term& a, const Term& b);
bool operator==(const Expression& a, const Expression& b);

}  // namespace weir::ast

namespace weir::algebra {

/// Variables that the translation makes up start with a dot.
using Variable = std::string;
using Variables = std::set<Variable>;

inline bool isMadeUp(const Variable& variable) {
  return variable.starts_with('.');
}

/// An index into a query's nodes. Inputs come before the nodes that read them.
using NodeId = std::size_t;

/// A variable, the key of a constant, or neither.
struct Place {
  Variable variable;
  std::string constant;

  [[nodiscard]] bool isUsed() const { return !variable.empty() || !constant.empty(); }
  bool operator==(const Place&) const = default;
};

struct WindowSpec {
  std::string stream;
  ast::Window window;

  bool operator==(const WindowSpec&) const = default;
};

struct NamedWindow {
  std::size_t index;  ///< Into the query's windows.
  std::string name;   ///< The key that a graph variable is bound to.

  bool operator==(const NamedWindow&) const = default;
};

/// The graphs that a triple pattern matches in.
struct Source {
  std::vector<std::string> graphs;  ///< Keys of static graphs; the default graph's is empty.
  bool allNamedGraphs = false;
  std::vector<NamedWindow> windows;
  Variable graph;  ///< With a variable each graph is matched by itself, and else their union.
  Place element;   ///< If used, each element of the windows is matched by itself.

  bool inWindowBlock = false;
  std::vector<Place> elementNames;  ///< Subjects that match metadata too.

  [[nodiscard]] bool readsStore() const { return allNamedGraphs || !graphs.empty(); }

  /// The variables that tell its graphs apart.
  [[nodiscard]] std::vector<Variable> context() const {
    std::vector<Variable> variables;
    if (!graph.empty()) variables.push_back(graph);
    if (!element.variable.empty() && element.variable != graph) variables.push_back(element.variable);
    return variables;
  }

  bool operator==(const Source&) const = default;
};

/// A triple pattern, as an input of a Join. With no subject it matches each element of the windows once.
struct Scan {
  Source source;
  Place subject, predicate, object;
  Variable time;  ///< If set, it is bound to each copy's time in milliseconds.
  Variable key;   ///< If set, the windows drop the matches in which its value belongs to another part.

  bool operator==(const Scan&) const = default;
};

/// Any number of inputs; of none, it is the one empty solution.
struct Join {
  std::vector<ast::Expression> filters;

  bool operator==(const Join&) const = default;
};

/// `?`, `*` or `+`, as an input of a Join whose other inputs will tell where to start. Its input is the set of steps.
struct OpenPath {
  Source source;
  Place subject, object;
  Variable from, to;
  bool reflexive = false;
  bool transitive = false;
  NodeId graphs = 0;  ///< The values of the source's context.

  bool operator==(const OpenPath&) const = default;
};

/// Its inputs are the starts and the steps.
struct Reach {
  std::vector<Variable> context;
  Variable from, to;
  bool reflexive = false;

  bool operator==(const Reach&) const = default;
};

struct Keys {
  std::vector<Variable> left, right;

  bool operator==(const Keys&) const = default;
};

struct LeftJoin {
  Keys keys;

  bool operator==(const LeftJoin&) const = default;
};

struct SemiJoin {
  Keys keys;
  bool keepMatched = true;
  Variable mark;  ///< If set, all rows are kept and it says whether they have a match.

  bool operator==(const SemiJoin&) const = default;
};

struct Union {
  bool operator==(const Union&) const = default;
};

struct Distinct {
  /// It only lists the values that a reader of its input will look up, so that nothing is computed for others.
  bool isSeed = false;

  bool operator==(const Distinct&) const = default;
};

struct Extend {
  Variable variable;
  ast::Expression value;

  bool operator==(const Extend&) const = default;
};

/// Binds a random string to each solution.
struct Draw {
  Variable variable;

  bool operator==(const Draw&) const = default;
};

struct Now {
  bool operator==(const Now&) const = default;
};

struct GraphNames {
  bool operator==(const GraphNames&) const = default;
};

struct Values {
  std::vector<Variable> variables;
  std::vector<std::vector<std::string>> rows;  ///< Keys.

  bool operator==(const Values&) const = default;
};

struct Project {
  struct Copy {
    Variable to, from;

    bool operator==(const Copy&) const = default;
  };

  std::vector<Copy> copies;

  bool operator==(const Project&) const = default;
};

/// A second input, if any, lists the groups that exist even when empty.
struct Group {
  struct Aggregate {
    Variable variable;
    AggregateSpec spec;
    Variable argument;  ///< Empty for `*`.

    bool operator==(const Aggregate&) const = default;
  };

  std::vector<Variable> key;
  std::vector<Aggregate> aggregates;

  bool operator==(const Group&) const = default;
};

struct SortKey {
  Variable variable;
  bool descending = false;

  bool operator==(const SortKey&) const = default;
};

struct Slice {
  std::vector<SortKey> order;
  std::vector<Variable> partition;
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;

  bool operator==(const Slice&) const = default;
};

/// Keeps the rows whose key belongs to the query's part.
struct Share {
  Variable key;
  std::string written;  ///< The key, for the plan.

  bool operator==(const Share&) const = default;
};

/// A whole query in Tequila or XaLib.
struct Search {
  std::shared_ptr<const ast::Program> program;
  ast::Language language = ast::Language::Tequila;
  Source defaultGraph;
  Source namedGraphs;               ///< With the named windows.
  std::vector<std::string> listed;  ///< The keys of the graphs that the query names for itself.
  std::vector<Variable> columns;
  bool distinct = false;
  std::optional<std::uint64_t> limit;

  bool operator==(const Search&) const = default;
};

/// The solutions of a pattern at other endpoints. Its input, if any, is the set of values of `endpoint` and the keys.
struct Service {
  std::string url;    ///< Empty if the endpoint is a variable.
  Variable endpoint;  ///< Empty if it is a URL.
  std::string pattern;
  std::vector<std::string> written;  ///< The pattern's variables, as the endpoint knows them.
  std::vector<Variable> columns;     ///< The same, as the query does.
  std::vector<std::size_t> keys;     ///< Those of the columns whose values are sent along.
  bool silent = false;
  Position position;

  bool operator==(const Service& other) const {
    return url == other.url && endpoint == other.endpoint && pattern == other.pattern && columns == other.columns &&
           keys == other.keys && silent == other.silent;
  }
};

using Operation = std::variant<Scan, Join, OpenPath, Reach, LeftJoin, SemiJoin, Union, Distinct, Extend, Draw, Now,
                               GraphNames, Values, Project, Group, Slice, Share, Search, Service>;

struct Node {
  Operation operation;
  std::vector<NodeId> inputs;
  Variables variables;

  /// Those that join by plain equality: always bound, or copies that stand for a key.
  Variables certain;

  bool operator==(const Node&) const = default;
};

struct Query {
  std::vector<Node> nodes;
  NodeId root = 0;
  std::vector<Variable> columns;  ///< Of a solution.
  std::vector<SortKey> order;
  std::optional<Scan> descriptions;  ///< Where DESCRIBE looks.
  std::vector<WindowSpec> windows;
  std::vector<ast::Term> graphsNamed;  ///< The static graphs that the text names.
  std::vector<ast::Warning> warnings;
  Part part;
};

}  // namespace weir::algebra
