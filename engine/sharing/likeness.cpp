#include "engine/sharing/likeness.hpp"

#include <algorithm>
#include <tuple>

namespace weir {
namespace {

bool isVolatile(const algebra::Node& node) {
  return std::holds_alternative<algebra::Now>(node.operation) ||
         std::holds_alternative<algebra::Draw>(node.operation) ||
         std::holds_alternative<algebra::Search>(node.operation);
}

}  // namespace

Likeness::Likeness(const ast::Query& query, algebra::Query algebra, ast::StreamOperator streamOperator)
    : algebra_(std::move(algebra)),
      openJoin_(algebra_.part.isWhole() ? openJoinOf(algebra_) : std::nullopt),
      base_(query.base),
      computedEvery_(query.registration ? query.registration->computedEvery : std::nullopt),
      form_(query.form),
      streamOperator_(streamOperator),
      canShare_(algebra_.part.isWhole() && form_ != ast::QueryForm::Describe &&
                std::ranges::none_of(algebra_.nodes, isVolatile)) {
  for (const auto& [subject, predicate, object] : query.constructTemplate) {
    template_.insert(template_.end(), {subject, predicate.link, object});
  }
}

bool Likeness::readsLike(const Likeness& other) const {
  return std::tie(computedEvery_, base_, algebra_.windows) ==
         std::tie(other.computedEvery_, other.base_, other.algebra_.windows);
}

bool Likeness::isKinOf(const Likeness& other) const {
  if (!openJoin_ || !other.openJoin_) return isCopyOf(other);
  return readsLike(other) && openJoin_->query.nodes == other.openJoin_->query.nodes;
}

bool Likeness::isCopyOf(const Likeness& other) const {
  if (openJoin_ && other.openJoin_ && openJoin_->arguments != other.openJoin_->arguments) return false;
  const auto result = [](const Likeness& each) {
    const algebra::Query& query = each.algebra_;
    return std::tie(each.form_, each.streamOperator_, each.template_, query.root, query.columns, query.order,
                    query.nodes);
  };
  // The blank nodes that a template makes are the query's own.
  const bool makesBlanks = std::ranges::count(template_, ast::Term::Kind::Blank, &ast::Term::kind) != 0;
  return !makesBlanks && readsLike(other) && result(*this) == result(other);
}

}  // namespace weir
