#pragma once

#include "engine/algebra/builder.hpp"
#include "engine/algebra/dataset.hpp"
#include "engine/algebra/syntax.hpp"

namespace weir::algebra {

/// The work of `translate`, shared by the translate_*.cpp files.
class Translator {
public:
  Translator(const ast::Query& query, std::vector<std::string> streams, From from);
  Query run();

private:
  /// The variables of one subquery: those that it projects are its parent's, and the others get a suffix.
  struct Names {
    const Names* parent = nullptr;
    Variables projected;
    std::string suffix;

    [[nodiscard]] Variable of(const std::string& name) const {
      return parent && projected.contains(name) ? parent->of(name) : name + suffix;
    }
  };

  /// The groups around a pattern, as far as they are translated. A SERVICE looks in them for its variables' values.
  struct Surroundings {
    const ast::Pattern& group;
    const std::vector<NodeId>& joined;
    const Surroundings* outer;
  };

  /// Where in the query a pattern stands.
  struct Scope {
    const Names* names;
    Source source;

    /// Inside EXISTS: the outer solutions' values. A group that mentions one starts from them.
    std::optional<NodeId> seed;

    const Surroundings* around = nullptr;

    template <class Collection>
    [[nodiscard]] Variables resolve(const Collection& written) const {
      Variables variables;
      for (const std::string& name : written) variables.insert(names->of(name));
      return variables;
    }

    [[nodiscard]] Variables withContext(Variables variables) const {
      for (const Variable& variable : source.context()) variables.insert(variable);
      return variables;
    }
  };

  /// What the expressions of one clause share.
  struct Clause {
    std::map<const ast::Expression*, Variable> aggregates;
    Variable draw;
  };

  struct Solutions {
    NodeId node;
    std::vector<SortKey> order;
  };

  // translate_pattern.cpp
  NodeId group(const ast::Pattern& pattern, const Scope& scope, bool forceSeed = false);
  NodeId members(const ast::Pattern& pattern, const Scope& outside, bool forceSeed);
  NodeId joinedMember(const ast::Pattern& member, const Scope& scope);
  NodeId optional(NodeId left, const ast::Pattern& pattern, const Scope& scope);
  NodeId minus(NodeId left, const ast::Pattern& pattern, const Scope& scope);
  NodeId block(const ast::Pattern& block, const Scope& scope);
  Source sourceOf(const ast::Pattern& block, const Place& name, const Scope& scope);
  NodeId graphsOf(const Source& source);
  NodeId graphExists(const std::string& key, const Source& source);
  NodeId inContext(NodeId node, const Scope& scope);
  NodeId values(const ast::Values& values, const Scope& scope);
  [[nodiscard]] bool mentionsSeed(const ast::Pattern& pattern, const Scope& scope) const;

  // translate_service.cpp
  NodeId service(const ast::Pattern& block, const Scope& scope);
  [[nodiscard]] bool lacksEndpoint(const ast::Pattern& member, const Scope& scope) const;
  NodeId solutionsAround(const Surroundings& around, const Variable& variable, const Scope& scope);
  [[nodiscard]] const Surroundings* groupBinding(const Variable& variable, const Scope& scope) const;

  // translate_path.cpp
  static Place place(const ast::Term& term, const Scope& scope);
  NodeId path(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope);
  NodeId repeatedPath(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope);
  NodeId negatedPath(const Place& subject, const ast::Path& path, const Place& object, const Scope& scope);

  // translate_expression.cpp. These add to `node` the variables that the expression needs.
  ast::Expression lower(const ast::Expression& expression, NodeId& node, const Scope& scope, Clause& clause);
  Variable lowerToVariable(const ast::Expression& expression, NodeId& node, const Scope& scope, Clause& clause);
  Variable timestamp(const ast::Expression& call, NodeId& node, const Scope& scope, Clause& clause);
  void drawFor(const ast::Expression& expression, NodeId& node, Clause& clause);
  NodeId exists(NodeId node, const ast::Pattern& pattern, const Scope& scope, SemiJoin outcome);
  NodeId filter(NodeId node, const std::vector<const ast::Expression*>& conditions, const Scope& scope,
                const Clause& clause);
  NodeId filterEarly(NodeId node, const ast::Pattern& group, const Scope& scope);
  NodeId bind(NodeId node, const Variable& variable, const ast::Expression& value, const Scope& scope, Clause& clause);

  // translate_select.cpp
  NodeId subselect(const ast::Select& select, const Scope& scope);
  Solutions select(const ast::Select& select, const Variables& columns, const Scope& scope);
  NodeId aggregateClauses(NodeId where, const ast::Select& select, const Scope& scope);
  NodeId grouped(NodeId node, const ast::Select& select, const Scope& scope, Clause& clause);
  NodeId projected(NodeId node, const ast::Select& select, const Scope& scope, Clause& clause);

  const ast::Query& query_;
  Dataset dataset_;
  Builder build_;
  std::vector<ast::Term> graphsNamed_;
  std::size_t subqueries_ = 0;
  std::size_t randomCalls_ = 0;
};

}  // namespace weir::algebra
