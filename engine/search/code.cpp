#include "engine/search/code.hpp"

#include <fmt/format.h>

#include <map>

#include "engine/algebra/syntax.hpp"
#include "engine/search/functions.hpp"
#include "engine/stream/instant.hpp"
#include "engine/term/vocabulary.hpp"
#include "grammar/print.hpp"
#include "grammar/program.hpp"

namespace weir::search {
namespace {

using ast::Builtin;
using ast::Goal;
using Kind = Goal::Kind;

constexpr const char* nowVariable = ".now";

class Operations final : public expr::Dialect {
public:
  Operations(const Code& code, const Formula& formula) : code_(code), formula_(formula) {}

  [[nodiscard]] std::optional<expr::Function> find(const ast::Expression& call) const override {
    if (code_.isXaLib) return xalibFunction(call);
    if (!isOperation(call, "need")) return tequilaFunction(call, code_.blanks);
    const auto note = [needed = formula_.needed](expr::Arguments arguments) {
      if (*needed == none) *needed = static_cast<Index>(arguments[0].exact().toInt64().value_or(0));
      return xsd::Value();
    };
    return expr::Function{note, {2}};
  }

private:
  const Code& code_;
  const Formula& formula_;
};

/// Compiles one definition.
class Compiler {
public:
  Compiler(Code& code, Index procedure, const ast::Definition& definition, const std::string& base,
           Dictionary& dictionary)
      : code_(code), procedure_(procedure), definition_(definition), base_(base), dictionary_(dictionary) {
    for (const ast::Term& parameter : definition.parameters) cellOf(parameter.value);
    code.procedures[procedure].start = here();
  }

  void namedPattern() {
    compile(definition_.body);
    add(Op::Return);
  }

  void mainQuery(const std::vector<algebra::Variable>& selected) {
    if (!code_.isXaLib) {
      gather(definition_.body.parts[0]);
      add(Op::EndGraph);
      return;
    }
    compile(definition_.body);
    Instruction& emit = add(Op::Emit);
    for (const algebra::Variable& variable : selected) emit.arguments.push_back({.cell = cellOf(variable)});
  }

private:
  [[nodiscard]] Index here() const { return static_cast<Index>(code_.instructions.size()); }
  Index newCell() { return code_.procedures[procedure_].cells++; }

  Index cellOf(const std::string& variable) {
    const auto found = cells_.find(variable);
    if (found != cells_.end()) return found->second;
    return cells_[variable] = code_.procedures[procedure_].variables.emplace_back(newCell());
  }

  Instruction& add(Op op, Index cell = none) {
    return code_.instructions.emplace_back(Instruction{op, {}, cell, none, procedure_, position_});
  }

  /// Returns the place of an instruction whose target `land` will set.
  Index leap(Op op) {
    add(op);
    return here() - 1;
  }

  void land(Index from) { code_.instructions[from].target = here(); }

  Index mark(Op op) { return add(op, newCell()).cell; }

  void compile(const Goal& goal) {
    if (goal.position.line != 0) position_ = goal.position;
    switch (goal.kind) {
      case Kind::Group: return compileAll(goal.parts);
      case Kind::Union: return alternatives(goal.parts, false);
      case Kind::Else: return alternatives(goal.parts, true);
      case Kind::Optional: return optional(goal.parts[0]);
      case Kind::From: return from(goal.parts);
      case Kind::Any: return between(Op::MarkChoices, goal.parts[0], Op::Cut);
      case Kind::Match: return between(Op::MarkItems, goal.parts[0], Op::DropItems);
      case Kind::Get: return get(goal.parts[0]);
      case Kind::Triplet: return lookUp(Op::Triplet, "", goal);
      case Kind::Resources: return lookUp(Op::Resources, "Resources ", goal);
      case Kind::ArcsOut: return lookUp(Op::ArcsOut, "ArcsOut ", goal);
      case Kind::ArcsIn: return lookUp(Op::ArcsIn, "ArcsIn ", goal);
      case Kind::EachGraph: return withTerms(Op::EachGraph, goal);
      case Kind::Construct: return construct(goal);
      case Kind::Source: code_.readsNamedGraphs = true; return withTerms(Op::Source, goal);
      case Kind::Use: return withTerms(Op::Call, goal);
      case Kind::Filter: return withFormula(Op::Filter, goal);
      case Kind::Unify: return withFormula(Op::Unify, goal);
    }
  }

  void compileAll(const std::vector<Goal>& goals) {
    for (const Goal& goal : goals) compile(goal);
  }

  /// Leaves the place of its jump to the end in `exits`. Backtracking out of it leads to what follows.
  void branch(const Goal& goal, bool commits, std::vector<Index>& exits) {
    const Index choices = commits ? mark(Op::MarkChoices) : none;
    const Index attempt = leap(Op::Try);
    compile(goal);
    if (commits) add(Op::Commit, choices);
    exits.push_back(leap(Op::Jump));
    land(attempt);
  }

  void alternatives(const std::vector<Goal>& goals, bool commits) {
    if (goals.empty()) {
      add(Op::Fail);
      return;
    }
    std::vector<Index> exits;
    for (std::size_t n = 0; n + 1 < goals.size(); ++n) branch(goals[n], commits, exits);
    compile(goals.back());
    for (const Index exit : exits) land(exit);
  }

  void optional(const Goal& goal) {
    std::vector<Index> exits;
    branch(goal, true, exits);
    land(exits.front());
  }

  void between(Op before, const Goal& goal, Op after) {
    const Index cell = mark(before);
    compile(goal);
    add(after, cell);
  }

  void from(const std::vector<Goal>& goals) {
    const Index source = mark(Op::MarkSource);
    for (std::size_t n = goals.size() - 1; n != 0; --n) between(Op::MarkItems, goals[n], Op::ReadItems);
    compile(goals.front());
    add(Op::ResetSource, source);
  }

  /// What follows is reached once all solutions are gathered, and their bindings undone.
  void gather(const Goal& goal) {
    add(Op::BeginGet);
    const Index attempt = leap(Op::Try);
    between(Op::MarkItems, goal, Op::Gather);
    land(attempt);
  }

  void get(const Goal& goal) {
    gather(goal);
    add(Op::EndGet);
  }

  /// The term as the dictionary is to have it.
  [[nodiscard]] ast::Term resolved(ast::Term term) const {
    if (term.kind == ast::Term::Kind::Blank) term.value = code_.blanks.ofQuery(term.value);
    if (!code_.isXaLib || term.datatype != vocabulary::xsdDateTime) return term;
    try {
      term.value = formatInstant(parseInstant(term.value));
    } catch (const InputError& error) {
      throw InputError(error.what(), term.position);
    }
    return term;
  }

  void withTerms(Op op, const Goal& goal) {
    Instruction& instruction = add(op);
    for (const ast::Term& written : goal.terms) {
      const ast::Term term = resolved(written);
      if (term.kind == ast::Term::Kind::Variable) {
        instruction.arguments.push_back({.cell = cellOf(term.value)});
      } else {
        const bool isBlank = term.kind == ast::Term::Kind::Blank;
        instruction.arguments.push_back({dictionary_.intern(isBlank ? blankKey(term.value) : algebra::keyOf(term))});
      }
    }
  }

  static bool isWrittenVariable(const ast::Term& term) {
    return term.kind == ast::Term::Kind::Variable && !algebra::isMadeUp(term.value);
  }

  void lookUp(Op op, std::string_view lead, const Goal& goal) {
    withTerms(op, goal);
    std::vector<std::string> words;
    words.reserve(goal.terms.size());
    for (const ast::Term& term : goal.terms) {
      words.push_back(term.kind == ast::Term::Kind::Variable && !isWrittenVariable(term) ? "(…)" : toText(term));
    }
    code_.instructions.back().text = fmt::format("{}{}", lead, fmt::join(words, " "));
  }

  void construct(const Goal& goal) {
    code_.makesBlanks |= std::ranges::any_of(goal.terms, isWrittenVariable);
    withTerms(Op::Construct, goal);
  }

  /// Rewrites what SPARQL's expressions lack, and lists the queries that the expression holds.
  ast::Expression lower(const ast::Expression& written, std::vector<std::size_t>& queries) {
    using algebra::call;
    using algebra::constantExpression;
    ast::Expression lowered{.kind = written.kind,
                            .term = resolved(written.term),
                            .builtin = written.builtin,
                            .distinct = written.distinct,
                            .position = written.position};
    for (const ast::Expression& argument : written.arguments) lowered.arguments.push_back(lower(argument, queries));
    for (const Builtin random : {Builtin::Rand, Builtin::Uuid, Builtin::StrUuid, Builtin::Bnode}) {
      if (!algebra::isCall(written, random)) continue;
      throw InputError(fmt::format("Tequila has no {}; construct makes new blank nodes", nameOf(random)),
                       written.position);
    }
    if (algebra::isCall(written, Builtin::Now)) {
      code_.readsNow = true;
      return algebra::variableExpression(nowVariable);
    }
    if (isOperation(written, "like")) {
      lowered = call(Builtin::Regex, {call(Builtin::Str, {lowered.arguments[0]}),
                                      ast::operation("like", {lowered.arguments[1]}, written.position),
                                      constantExpression(literalKey("s"))});
      lowered.position = written.position;
    } else if (algebra::isVariable(written) && written.term.value.starts_with(ast::queryVariablePrefix)) {
      const auto number = constantExpression(literalKey(std::to_string(queries.size()), vocabulary::xsdInteger));
      queries.push_back(std::stoul(written.term.value.substr(ast::queryVariablePrefix.size())));
      // The second argument keeps the call from being taken for a constant.
      const auto need = ast::operation("need", {number, call(Builtin::Bound, {lowered})}, written.position);
      return call(Builtin::Coalesce, {lowered, need});
    }
    return lowered;
  }

  void withFormula(Op op, const Goal& goal) {
    auto made = std::make_unique<Formula>();
    Formula& formula = *made;
    std::vector<std::size_t> queries;
    const auto columnOf = [&](const std::string& variable) {
      formula.cells.push_back(variable == nowVariable ? none : cellOf(variable));
      return std::optional(formula.cells.size() - 1);
    };
    const Operations operations(code_, formula);
    formula.expression =
        compileExpression(lower(*goal.expression, queries), {dictionary_, columnOf, base_, &operations});
    const Index start = here();
    withTerms(op, goal);
    code_.instructions.back().formula = std::move(made);
    if (queries.empty()) return;

    const Index exit = leap(Op::Jump);
    for (const std::size_t query : queries) {
      formula.queries.push_back(here());
      gather(definition_.queries[query].parts[0]);
      add(Op::EndQuery).arguments = {{.cell = cellOf(ast::queryVariable(query))}};
      add(Op::Jump).target = start;
    }
    land(exit);
  }

  Code& code_;
  Index procedure_;
  const ast::Definition& definition_;
  const std::string& base_;
  Dictionary& dictionary_;
  std::map<std::string, Index> cells_;
  Position position_;
};

}  // namespace

Code::Code(const algebra::Search& search, const std::string& base, std::uint64_t query, Dictionary& dictionary)
    : blanks(query),
      isXaLib(search.language == ast::Language::XaLib),
      distinctByValue(search.program->rowStyle.has_value()),
      distinct(search.distinct),
      limit(search.limit) {
  procedures.emplace_back();
  Compiler(*this, 0, search.program->main, base, dictionary).mainQuery(search.columns);
  for (const ast::Definition& definition : search.program->definitions) {
    const auto index = static_cast<Index>(procedures.size());
    const Term name = dictionary.intern(iriKey(definition.name.value));
    procedures.push_back({name, definition.file, 0, static_cast<Index>(definition.parameters.size())});
    byName.emplace(name.id(), index);
    try {
      Compiler(*this, index, definition, base, dictionary).namedPattern();
    } catch (const InputError& error) {
      throw ast::errorIn(definition.file, definition.importedAt, error);
    }
  }
}

void Code::mark() const {
  for (const Procedure& procedure : procedures) procedure.name.mark();
  for (const Instruction& instruction : instructions) {
    for (const Argument& argument : instruction.arguments) argument.constant.mark();
    if (instruction.formula) instruction.formula->expression->mark();
  }
}

}  // namespace weir::search
