#pragma once

// The syntax tree of a query. Prefixed names are expanded, relative IRIs resolved where there is a base, escapes
// decoded, and abbreviations (`;`, `,`, `[ ]`, lists, `a`, CONSTRUCT WHERE) written out.

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "grammar/input_error.hpp"

namespace weir::ast {

struct Term {
  enum class Kind { Variable, Iri, Blank, Literal };

  Kind kind = Kind::Variable;
  std::string value;     ///< Without `?`, `<>`, `_:` or quotes. Made-up blank labels start with a hyphen.
  std::string datatype;  ///< Empty for a plain or tagged string.
  std::string language;
  Position position;
};

/// Operators, and the built-in functions of SPARQL 1.1 §17.4.
// clang-format off
enum class Builtin {
  Or, And,  // Two or more arguments.
  Not, Equal, NotEqual, Less, Greater, LessOrEqual, GreaterOrEqual,
  In, NotIn,  // The tested value, then the list.
  Add, Subtract, Multiply, Divide, Plus, Minus,
  Bound, If, Coalesce, SameTerm,
  IsIri, IsBlank, IsLiteral, IsNumeric, Str, Lang, Datatype, Iri, Bnode, StrDt, StrLang, Uuid, StrUuid,
  StrLen, SubStr, UCase, LCase, StrStarts, StrEnds, Contains, StrBefore, StrAfter, EncodeForUri, Concat,
  LangMatches, Regex, Replace,
  Abs, Round, Ceil, Floor, Rand,
  Now, Year, Month, Day, Hours, Minutes, Seconds, Timezone, Tz,
  Md5, Sha1, Sha256, Sha384, Sha512,
};
// clang-format on

enum class AggregateFunction { Count, Sum, Avg, Min, Max, Sample, GroupConcat };

/// What the bare `timestamp(s, p, o)` is short for.
inline constexpr const char* timestampFunction = "http://larkc.eu/csparql/sparql/jena/ext#timestamp";

struct Pattern;

struct Expression {
  enum class Kind {
    Term,       ///< `term`
    Builtin,    ///< `builtin` of `arguments`
    Function,   ///< The IRI `term` of `arguments`, perhaps `distinct`
    Aggregate,  ///< `aggregate` of one argument, or of none for COUNT(*)
    Exists,     ///< `pattern`; NOT EXISTS is a Not around it
  };

  Kind kind = Kind::Term;
  Term term;
  Builtin builtin = Builtin::Or;
  AggregateFunction aggregate = AggregateFunction::Count;
  bool distinct = false;
  std::string separator = " ";
  std::vector<Expression> arguments;
  std::shared_ptr<const Pattern> pattern;
  Position position;
};

/// SPARQL 1.1 §9.1.
struct Path {
  enum class Kind {
    Link,         ///< `link`: an IRI, or a variable if this is the whole path
    Inverse,      ///< One part
    Sequence,     ///< Two or more parts
    Alternative,  ///< Two or more parts
    ZeroOrOne,    ///< One part
    ZeroOrMore,   ///< One part
    OneOrMore,    ///< One part
    Negated,      ///< Any number of parts, each a Link or the Inverse of one
  };

  Kind kind = Kind::Link;
  Term link;
  std::vector<Path> parts;
};

struct Triple {
  Term subject;
  Path predicate;
  Term object;
};

struct Window {
  enum class Kind { Time, Triples, Elements, All };

  Kind kind = Kind::All;
  std::chrono::nanoseconds range{};   ///< How far back a time window starts. NOW is 1 ns.
  std::chrono::nanoseconds offset{};  ///< How far back it ends.
  std::chrono::nanoseconds step{};    ///< Zero if it has none. TUMBLING sets it to the range.
  std::uint64_t size = 0;             ///< Of a count window.
  std::uint64_t stride = 0;           ///< A count window's step; zero if it has none.

  bool operator==(const Window&) const = default;
};

struct Values {
  std::vector<Term> variables;
  std::vector<std::vector<std::optional<Term>>> rows;
};

struct Select;

/// A group, or one of its members.
struct Pattern {
  enum class Kind {
    Group,      ///< `members`, in the order written
    Triples,    ///< `triples`
    Union,      ///< `members` are two or more groups
    Optional,   ///< This and the next five have one group in `members`
    Minus,      ///<
    Graph,      ///< `name`
    Window,     ///< `name`
    Stream,     ///< `name`, `window`
    Service,    ///< `name`, `silent`
    Filter,     ///< `expression`
    Bind,       ///< `expression` AS `name`
    Values,     ///< `values`
    Subselect,  ///< `select`; the only member of its group
  };

  Kind kind = Kind::Group;
  std::vector<Pattern> members;
  std::vector<Triple> triples;
  Term name;
  Window window;
  bool silent = false;
  std::optional<Expression> expression;
  Values values;
  std::shared_ptr<const Select> select;
  Position position;
};

struct Projection {
  Term variable;
  std::optional<Expression> expression;
};

struct GroupKey {
  Expression expression;
  std::optional<Term> alias;
};

struct OrderKey {
  Expression expression;
  bool descending = false;
};

/// C-SPARQL's `AGGREGATE { (?variable, FUNCTION(argument), {?group}) FILTER ... }`.
struct AggregateClause {
  Term variable;
  AggregateFunction function = AggregateFunction::Count;
  bool distinct = false;
  std::optional<Expression> argument;
  std::vector<Term> group;
  std::vector<Expression> filters;
  Position position;
};

/// A WHERE clause with its modifiers: the part that all query forms and subqueries share.
struct Select {
  bool distinct = false;
  bool reduced = false;
  std::vector<Projection> projection;  ///< Empty for `*`, and in forms other than SELECT.
  Pattern where;
  std::vector<AggregateClause> aggregateClauses;
  std::vector<GroupKey> groupBy;
  std::vector<Expression> having;
  std::vector<OrderKey> orderBy;
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
  std::optional<Values> values;
  Position position;
};

/// FROM [NAMED] STREAM, which has no `name`, or FROM [NAMED] WINDOW.
struct WindowClause {
  bool named = false;
  std::optional<Term> name;
  Term stream;
  Window window;
  Position position;
};

enum class QueryForm { Select, Ask, Construct, Describe };
enum class StreamOperator { Rstream, Istream, Dstream };

struct Registration {
  std::string name;
  bool asStream = false;  ///< REGISTER STREAM
  std::optional<std::chrono::nanoseconds> computedEvery;
  Position position;
};

struct Warning {
  std::string text;
  Position position;
};

/// These numbers are part of the data format.
enum class Language { Sparql = 0, Tequila = 1, XaLib = 2 };

struct Program;

struct Query {
  QueryForm form = QueryForm::Select;
  std::optional<Registration> registration;
  std::optional<StreamOperator> streamOperator;  ///< As written, after REGISTER or the query form.
  std::string base;                              ///< Empty if there is none.
  std::vector<Term> from;
  std::vector<Term> fromNamed;
  std::vector<WindowClause> windows;
  std::vector<Triple> constructTemplate;
  std::vector<Term> described;  ///< Empty for DESCRIBE *.
  Select select;
  std::vector<Warning> warnings;  ///< What the text alone shows to be legal but probably unintended.
  Language language = Language::Sparql;
  std::shared_ptr<const Program> program;  ///< In Tequila and XaLib, it stands in for `select.where`.
};

}  // namespace weir::ast
