#include "engine/update/quad_template.hpp"

#include <map>

#include "engine/algebra/syntax.hpp"

namespace weir {

QuadTemplate::QuadTemplate(const std::vector<ast::QuadBlock>& blocks, const std::optional<ast::Term>& with,
                           const std::vector<std::string>& columns, Dictionary& dictionary)
    : dictionary_(dictionary) {
  std::map<std::string_view, std::size_t> columnOf;
  for (std::size_t column = 0; column < columns.size(); ++column) columnOf[columns[column]] = column;
  const auto partOf = [&](const ast::Term& term) -> Part {
    if (term.kind == ast::Term::Kind::Variable) return {{}, columnOf.at(term.value)};
    return {dictionary.intern(term.kind == ast::Term::Kind::Blank ? blankKey(term.value) : algebra::keyOf(term)), {}};
  };
  for (const ast::QuadBlock& block : blocks) {
    const std::optional<ast::Term>& name = block.graph ? block.graph : with;
    const Part graph = name ? partOf(*name) : Part{};
    for (const auto& [subject, predicate, object] : block.triples) {
      quads_.push_back({partOf(subject), partOf(predicate.link), partOf(object), graph});
    }
  }
}

void QuadTemplate::instantiate(const TermTable& solutions, std::size_t row, BlankScope blanks,
                               const std::function<void(const Quad&)>& emit) const {
  const auto fill = [&](const Part& part, Term& term) {
    if (part.column) {
      term = dictionary_.intern(solutions.at(row, *part.column));
      return static_cast<bool>(term);
    }
    term = part.constant.view().isBlank() ? dictionary_.intern(blanks(part.constant.view())) : part.constant;
    return true;
  };
  for (const auto& parts : quads_) {
    Quad quad;
    if (fill(parts[0], quad[0]) && fill(parts[1], quad[1]) && fill(parts[2], quad[2]) && fill(parts[3], quad[3])) {
      emit(quad);
    }
  }
}

}  // namespace weir
