#include "engine/query/triple_template.hpp"

#include "engine/algebra/syntax.hpp"

namespace weir {

TripleTemplate::TripleTemplate(const std::vector<ast::Triple>& triples, const std::vector<algebra::Variable>& columns,
                               Dictionary& dictionary)
    : dictionary_(dictionary) {
  for (const auto& [subject, predicate, object] : triples) {
    triples_.push_back({partOf(subject, columns), partOf(predicate.link, columns), partOf(object, columns)});
  }
}

TripleTemplate::Part TripleTemplate::partOf(const ast::Term& term, const std::vector<algebra::Variable>& columns) {
  if (term.kind == ast::Term::Kind::Blank) {
    return {.blank = blanks_.try_emplace(term.value, blanks_.size() + 1).first->second};
  }
  if (term.kind != ast::Term::Kind::Variable) return {dictionary_.intern(algebra::keyOf(term))};
  const auto found = std::ranges::find(columns, term.value);
  return {.column = found == columns.end() ? noColumn : static_cast<Column>(found - columns.begin())};
}

void TripleTemplate::instantiate(Row solution, const std::string& blankPrefix,
                                 const std::function<void(const Triple&)>& emit) const {
  const auto termOf = [&](const Part& part) {
    if (part.blank != 0) return dictionary_.intern(blankKey(blankPrefix + "_" + std::to_string(part.blank)));
    return part.constant ? part.constant : termAt(solution, part.column);
  };
  for (const auto& parts : triples_) {
    const Triple triple{termOf(parts[0]), termOf(parts[1]), termOf(parts[2])};
    if (triple[0] && !triple[0].view().isLiteral() && triple[1].view().isIri() && triple[2]) emit(triple);
  }
}

void TripleTemplate::mark() const {
  for (const auto& parts : triples_) {
    for (const Part& part : parts) part.constant.mark();
  }
}

}  // namespace weir
