#include "engine/expression/numeric_sum.hpp"

namespace weir::expr {

using xsd::Type;
using xsd::Value;

void NumericSum::add(Term term, Weight weight) {
  const Value value(term);
  if (!isNumeric(value.type()) || value.exact().isTooLong()) {
    errors_ += weight;
    return;
  }
  countOf(value.type()) += weight;
  if (isExact(value.type())) {
    exact_ = exact_ + value.exact() * xsd::Decimal(weight);
    return;
  }
  if (!real_) real_ = std::make_unique<xsd::ExactSum>();
  real_->add(value.real(), weight);
}

Weight& NumericSum::countOf(Type type) {
  switch (type) {
    case Type::Integer: return integers_;
    case Type::Decimal: return decimals_;
    case Type::Float: return floats_;
    default: return doubles_;
  }
}

Value NumericSum::total() const {
  if (errors_ != 0) return {};
  if (floats_ == 0 && doubles_ == 0) return Value::ofExact(decimals_ != 0 ? Type::Decimal : Type::Integer, exact_);
  const Type type = doubles_ != 0 ? Type::Double : Type::Float;
  if (exact_.sign() == 0) return Value::ofReal(type, real_->rounded());
  xsd::ExactSum all = *real_;
  all.add(exact_.toDouble(), 1);
  return Value::ofReal(type, all.rounded());
}

std::size_t NumericSum::heapBytes() const {
  return exact_.heapBytes() + (real_ ? sizeof(xsd::ExactSum) + real_->heapBytes() : 0);
}

}  // namespace weir::expr
