#pragma once

#include "engine/sharing/open_join.hpp"

namespace weir {

/// What a continuous query computes, apart from its name and the layout of its text.
class Likeness {
public:
  Likeness(const ast::Query& query, algebra::Query algebra, ast::StreamOperator streamOperator);

  /// False if its results depend on NOW() or on random values, or if it is a part, a DESCRIBE or not SPARQL.
  [[nodiscard]] bool canShare() const { return canShare_; }

  /// Whether they are copies, or can share their open join.
  [[nodiscard]] bool isKinOf(const Likeness& other) const;

  /// Whether one execution can make the reports of both.
  [[nodiscard]] bool isCopyOf(const Likeness& other) const;

  [[nodiscard]] const std::optional<OpenJoin>& openJoin() const { return openJoin_; }
  [[nodiscard]] const std::string& base() const { return base_; }

private:
  [[nodiscard]] bool readsLike(const Likeness& other) const;

  algebra::Query algebra_;
  std::optional<OpenJoin> openJoin_;
  std::string base_;
  std::optional<std::chrono::nanoseconds> computedEvery_;
  ast::QueryForm form_;
  ast::StreamOperator streamOperator_;
  std::vector<ast::Term> template_;
  bool canShare_;
};

}  // namespace weir
