#pragma once

#include "engine/algebra/translate.hpp"

namespace weir::algebra {

/// The graphs and windows that a query's clauses and blocks stand for.
class Dataset {
public:
  /// `streams` are those that `STREAM ?s` ranges over.
  Dataset(const ast::Query& query, std::vector<std::string> streams, From from);

  Source defaultGraph();
  Source namedGraphs(const Place& name);
  Source namedWindows(const Place& name);
  Source streams(const Place& name, const ast::Window& window);

  /// The union of all windows.
  [[nodiscard]] Source allWindows() const;

  /// Whether any stored graph may be a named graph of the query.
  [[nodiscard]] bool hasAllNamedGraphs() const { return allNamedGraphs_; }

  [[nodiscard]] const std::vector<WindowSpec>& windows() const { return windows_; }

  /// Call after the whole query is translated.
  [[nodiscard]] std::vector<ast::Warning> unreadWindows(const std::vector<Node>& nodes) const;

private:
  std::size_t indexOf(const WindowSpec& window);
  template <class Predicate>
  std::vector<NamedWindow> clausesWhere(Predicate predicate);

  const ast::Query& query_;
  std::vector<std::string> streams_;
  std::vector<WindowSpec> windows_;
  bool isOneShot_;
  bool allNamedGraphs_;
};

}  // namespace weir::algebra
