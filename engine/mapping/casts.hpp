#pragma once

#include "engine/expression/function.hpp"
#include "engine/mapping/spellings.hpp"

namespace weir::mapping {

/// In a template, the cast of a variable reads text as the document spells it, and so does STRDT with an XSD type.
class Casts final : public expr::Dialect {
public:
  explicit Casts(Spellings& spellings) : spellings_(spellings) {}

  [[nodiscard]] std::optional<expr::Function> find(const ast::Expression& call) const override;

private:
  Spellings& spellings_;
};

}  // namespace weir::mapping
