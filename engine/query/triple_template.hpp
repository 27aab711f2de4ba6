#pragma once

#include <array>
#include <functional>
#include <map>

#include "engine/algebra/algebra.hpp"
#include "engine/table/delta.hpp"
#include "engine/term/dictionary.hpp"

namespace weir {

using Triple = std::array<Term, 3>;

/// The triples that CONSTRUCT makes of a solution (SPARQL 1.1 §16.2).
class TripleTemplate {
public:
  TripleTemplate(const std::vector<ast::Triple>& triples, const std::vector<algebra::Variable>& columns,
                 Dictionary& dictionary);

  /// Leaves out triples that have an unbound variable or are not RDF. The labels of new blank nodes start with
  /// `blankPrefix`, which must be new for each solution.
  void instantiate(Row solution, const std::string& blankPrefix, const std::function<void(const Triple&)>& emit) const;

  [[nodiscard]] bool hasBlanks() const { return !blanks_.empty(); }
  void mark() const;

private:
  struct Part {
    Term constant;
    Column column = noColumn;
    std::size_t blank = 0;  ///< From 1.
  };

  Part partOf(const ast::Term& term, const std::vector<algebra::Variable>& columns);

  Dictionary& dictionary_;
  std::vector<std::array<Part, 3>> triples_;
  std::map<std::string, std::size_t> blanks_;
};

}  // namespace weir
