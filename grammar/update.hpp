#pragma once

// The syntax tree of a SPARQL 1.1 Update request, written out as that of a query is.

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "grammar/parse.hpp"

namespace weir {
namespace ast {

/// Triples, or templates of them, for one graph.
struct QuadBlock {
  std::optional<Term> graph;  ///< With none, the graph of WITH, or else the default graph.
  std::vector<Triple> triples;
};

struct GraphReference {
  enum class Kind { Default, Named, AllNamed, All };

  Kind kind = Kind::Default;
  Term name;  ///< For Named.
};

struct Operation {
  enum class Kind {
    Modify,  ///< `deleted` and `inserted` for each solution of `where`; the DATA forms have no `where`
    Load,    ///< The document `source` into `target`
    Clear,   ///< This and the next two have a `target`
    Drop,    ///<
    Create,  ///<
    Add,     ///< This and the next two go from `source` to `target`
    Move,    ///<
    Copy,    ///<
  };

  Kind kind = Kind::Modify;
  bool silent = false;
  GraphReference source;
  GraphReference target;
  std::optional<Term> with;
  std::vector<QuadBlock> deleted;
  std::vector<QuadBlock> inserted;
  std::unique_ptr<Query> where;  ///< A SELECT of the templates' variables, with USING as its FROM.
  Position position;
};

struct Update {
  std::vector<Operation> operations;
  std::vector<Warning> warnings;
};

}  // namespace ast

/// Parses and validates UTF-8 text in SPARQL 1.1 Update. Throws InputError.
ast::Update parseUpdate(std::string_view text, const ParseOptions& options = {});

/// Whether the first keyword after the text's BASE and PREFIX lines starts an update. It reads no further.
bool looksLikeUpdate(std::string_view text);

}  // namespace weir
