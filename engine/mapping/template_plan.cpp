#include "engine/mapping/template_plan.hpp"

#include <map>
#include <set>

#include "engine/algebra/syntax.hpp"
#include "engine/mapping/joined_iri.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir::mapping {
namespace {

using algebra::isCall;
using ast::Builtin;

constexpr const char* rowNumberVariable = "ROWNUM";
constexpr const char* topicVariable = "topic";
constexpr const char* seedVariable = ".seed";

void requireOneSolution(const ast::Query& query) {
  const ast::Select& select = query.select;
  if (query.form != ast::QueryForm::Construct) throw InputError("a template is a CONSTRUCT query", select.position);
  if (query.constructTemplate.empty()) throw InputError("the template constructs no triples", select.where.position);
  if (query.registration || query.streamOperator || !query.from.empty() || !query.fromNamed.empty() ||
      !query.windows.empty()) {
    throw InputError("a template reads only its record, so it has no FROM, REGISTER or stream operator");
  }
  if (!select.groupBy.empty() || !select.having.empty() || !select.orderBy.empty() || select.limit ||
      select.offset != 0 || select.values || !select.aggregateClauses.empty()) {
    throw InputError("a template takes one record at a time, so nothing may follow its WHERE clause");
  }
  for (const ast::Pattern& member : select.where.members) {
    if (member.kind == ast::Pattern::Kind::Bind || member.kind == ast::Pattern::Kind::Filter) continue;
    throw InputError("a template's WHERE holds only BIND and FILTER; the record's fields are its variables already",
                     member.position);
  }
}

std::string adviceFor(const ast::Expression& expression) {
  const std::string& function = expression.term.value;
  if (expression.kind == ast::Expression::Kind::Function && function.starts_with(vocabulary::xsd)) {
    return "that is no xsd:" + function.substr(vocabulary::xsd.size());
  }
  if (isCall(expression, Builtin::Iri)) return "in an IRI, a number needs STR, and text may need ENCODE_FOR_URI";
  return "text needs a cast such as xsd:decimal to be a number, and a number needs STR to be text";
}

class Planner {
public:
  Planner(FieldNames& fields, Dictionary& dictionary, const expr::Dialect& dialect, std::string base)
      : fields_(fields),
        scope_{dictionary, [this](const std::string& name) { return columnOf(name, false); }, std::move(base),
               &dialect} {}

  TemplatePlan plan(const ast::Query& query, const Settings& settings) && {
    for (const ast::Pattern::Kind kind : {ast::Pattern::Kind::Bind, ast::Pattern::Kind::Filter}) {
      for (const ast::Pattern& member : query.select.where.members) {
        if (member.kind == kind) addStep(member);
      }
    }
    for (const auto& [subject, predicate, object] : query.constructTemplate) {
      plan_.triples.push_back(
          {{partOf(subject), partOf(predicate.link), partOf(object)}, predicate.link.position.line});
    }
    if (!settings.time.empty()) findTime(settings);
    plan_.blanks = blanks_.size();
    plan_.constants = constants_;
    return std::move(plan_);
  }

private:
  std::size_t addColumn(const std::string& name) {
    plan_.variables.push_back(name);
    return plan_.variables.size() - 1;
  }

  /// A variable is a field until a BIND gives it a value.
  std::size_t columnOf(const std::string& name, bool isRequired) {
    if (const auto bound = bound_.find(name); bound != bound_.end()) return bound->second;
    if (name == rowNumberVariable) return bound_[name] = *(plan_.rowNumberColumn = addColumn(name));
    if (name == seedVariable) return bound_[name] = *(plan_.seedColumn = addColumn(name));
    const std::size_t field = fields_.add(name, isRequired);
    if (field == plan_.fieldColumns.size()) plan_.fieldColumns.push_back(addColumn(name));
    if (name == topicVariable) plan_.topicField = field;
    return plan_.fieldColumns[field];
  }

  void findTime(const Settings& settings) {
    if (const auto bound = bound_.find(settings.time); bound != bound_.end()) {
      plan_.timeColumn = bound->second;
    } else {
      plan_.timeField = fields_.addAlike(settings.time, settings.needsTime);
    }
  }

  void addStep(const ast::Pattern& member) {
    ast::Expression expression = *member.expression;
    TemplatePlan::Step step{.line = member.position.line, .advice = adviceFor(expression)};
    findInputs(expression, true, step.inputs);
    prepare(expression);
    step.expression = compileWithJoinedIri(expression, scope_);
    if (member.kind == ast::Pattern::Kind::Bind) step.target = bound_[member.name.value] = addColumn(member.name.value);
    plan_.steps.push_back(std::move(step));
  }

  /// BOUND, COALESCE and the branches of IF are how a template allows for a missing field.
  void findInputs(const ast::Expression& expression, bool isRequired, std::vector<std::size_t>& inputs) {
    if (algebra::isVariable(expression)) inputs.push_back(columnOf(expression.term.value, isRequired));
    if (isCall(expression, Builtin::Bound)) return;
    for (const ast::Expression& argument : expression.arguments) {
      const bool isAlternative = isCall(expression, Builtin::Coalesce);
      const bool isBranch = isCall(expression, Builtin::If) && &argument != &expression.arguments.front();
      if (isAlternative && &argument != &expression.arguments.back()) continue;
      findInputs(argument, isRequired && !isAlternative && !isBranch, inputs);
    }
  }

  /// Gives the random functions the arguments that compileExpression expects.
  void prepare(ast::Expression& expression) {
    if (isCall(expression, Builtin::Now)) {
      throw InputError("a template cannot use NOW(); an element without a time gets that of its arrival",
                       expression.position);
    }
    for (ast::Expression& argument : expression.arguments) prepare(argument);
    const auto isCalled = [&](Builtin builtin) { return isCall(expression, builtin); };
    if (std::ranges::none_of(std::array{Builtin::Rand, Builtin::Uuid, Builtin::StrUuid, Builtin::Bnode}, isCalled))
      return;
    const std::string number = literalKey(std::to_string(randomCalls_++), vocabulary::xsdInteger);
    expression.arguments.insert(expression.arguments.begin(),
                                {algebra::variableExpression(seedVariable), algebra::constantExpression(number)});
  }

  TemplatePlan::Part partOf(const ast::Term& term) {
    if (term.kind == ast::Term::Kind::Variable) return {.column = columnOf(term.value, true)};
    if (term.kind == ast::Term::Kind::Blank)
      return {.blank = blanks_.try_emplace(term.value, blanks_.size()).first->second};
    return {TermView(*constants_->insert(algebra::keyOf(term)).first)};
  }

  FieldNames& fields_;
  ExpressionScope scope_;
  TemplatePlan plan_;
  std::map<std::string, std::size_t> bound_;
  std::map<std::string, std::size_t> blanks_;
  std::shared_ptr<std::set<std::string>> constants_ = std::make_shared<std::set<std::string>>();
  std::size_t randomCalls_ = 0;
};

}  // namespace

TemplatePlan planTemplate(const Settings& settings, const ParseOptions& options, FieldNames& fields,
                          Dictionary& dictionary, const expr::Dialect& dialect) {
  const ast::Query query = parseQuery(settings.templateText, options);
  try {
    requireOneSolution(query);
    return Planner(fields, dictionary, dialect, query.base).plan(query, settings);
  } catch (const InputError& error) {
    if (error.position().line == 0) throw;
    throw InputError(error.what(), error.position(), excerptAt(settings.templateText, error.position()));
  }
}

}  // namespace weir::mapping
