#pragma once

#include <array>
#include <functional>

#include "engine/store/store.hpp"
#include "engine/term/blank_scope.hpp"
#include "engine/term/dictionary.hpp"
#include "engine/term/term_table.hpp"
#include "grammar/update.hpp"

namespace weir {

/// The quads that a DELETE or INSERT clause makes of a solution. It must not live through a sweep of the dictionary.
class QuadTemplate {
public:
  /// `with` is the graph of the blocks that name none, and `columns` are the variables of a solution.
  QuadTemplate(const std::vector<ast::QuadBlock>& blocks, const std::optional<ast::Term>& with,
               const std::vector<std::string>& columns, Dictionary& dictionary);

  /// Leaves out the quads that have an unbound variable. `blanks` must be new for each solution.
  void instantiate(const TermTable& solutions, std::size_t row, BlankScope blanks,
                   const std::function<void(const Quad&)>& emit) const;

private:
  struct Part {
    Term constant;  ///< A blank node stands for a new one. Unbound for a variable or the default graph.
    std::optional<std::size_t> column;
  };

  Dictionary& dictionary_;
  std::vector<std::array<Part, 4>> quads_;
};

}  // namespace weir
