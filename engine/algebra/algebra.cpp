#include "engine/algebra/algebra.hpp"

#include <tuple>

namespace weir::ast {

bool operator==(const Term& a, const Term& b) {
  return std::tie(a.kind, a.value, a.datatype, a.language) == std::tie(b.kind, b.value, b.datatype, b.language);
}

bool operator==(const Expression& a, const Expression& b) {
  const auto meaning = [](const Expression& e) {
    return std::tie(e.kind, e.term, e.builtin, e.aggregate, e.distinct, e.separator, e.pattern, e.arguments);
  };
  return meaning(a) == meaning(b);
}

}  // namespace weir::ast
