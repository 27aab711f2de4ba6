#include "tests/grammar/outline.hpp"

#include <array>

#include "grammar/print.hpp"

namespace weir::test {
namespace {

std::string termText(const ast::Term& term) {
  std::string text = toText(term);
  for (const std::string space : {"http://www.w3.org/1999/02/22-rdf-syntax-ns", "http://www.w3.org/2001/XMLSchema"}) {
    if (const std::size_t at = text.find(space); at != std::string::npos) text.erase(at, space.size());
  }
  return text;
}

std::string valuesText(const ast::Values& values) {
  std::string text = "VALUES";
  for (const ast::Term& variable : values.variables) text += ' ' + termText(variable);
  for (const auto& row : values.rows) {
    text += " |";
    for (const auto& value : row) text += ' ' + (value ? termText(*value) : "UNDEF");
  }
  return text;
}

std::string joined(const std::vector<ast::Pattern>& members, const char* separator) {
  std::string text;
  for (const ast::Pattern& member : members) text += (text.empty() ? "" : separator) + outline(member);
  return text;
}

std::string triplesText(const std::vector<ast::Triple>& triples) {
  std::string text;
  for (const auto& [subject, predicate, object] : triples) {
    text += (text.empty() ? "" : " . ") + termText(subject) + ' ' + outline(predicate) + ' ' + termText(object);
  }
  return text;
}

std::string clauseText(const ast::AggregateClause& clause) {
  std::string text = " AGGREGATE " + termText(clause.variable) + '=' + std::string(nameOf(clause.function));
  text += (clause.distinct ? "(DISTINCT " : "(") + (clause.argument ? toText(*clause.argument) : "") + ')';
  for (const ast::Term& variable : clause.group) text += ' ' + termText(variable);
  for (const ast::Expression& filter : clause.filters) text += " FILTER " + toText(filter);
  return text;
}

}  // namespace

ast::Query parse(const std::string& text) {
  return parseQuery("PREFIX : <> " + text);
}

InputError errorOf(const std::string& text, const ParseOptions& options) {
  try {
    parseQuery(text, options);
  } catch (const InputError& error) {
    return error;
  }
  return InputError("no error");
}

std::string outline(const ast::Path& path) {
  if (path.kind == ast::Path::Kind::Link) return termText(path.link);
  constexpr std::array signs{"", "^", "/", "|", "?", "*", "+", "!"};
  std::string text = std::string("(") + signs.at(static_cast<std::size_t>(path.kind));
  for (const ast::Path& part : path.parts) text += ' ' + outline(part);
  return text + ')';
}

std::string outline(const ast::Pattern& pattern) {
  using enum ast::Pattern::Kind;
  const std::string members = joined(pattern.members, pattern.kind == Union ? " UNION " : ", ");
  const std::string name = termText(pattern.name) + ' ';
  switch (pattern.kind) {
    case Group: return '{' + members + '}';
    case Triples: return triplesText(pattern.triples);
    case Optional: return "OPTIONAL " + members;
    case Minus: return "MINUS " + members;
    case Graph: return "GRAPH " + name + members;
    case Window: return "WINDOW " + name + members;
    case Stream: return "STREAM " + name + toText(pattern.window) + ' ' + members;
    case Service: return (pattern.silent ? "SERVICE SILENT " : "SERVICE ") + name + members;
    case Filter: return "FILTER " + toText(*pattern.expression);
    case Bind: return "BIND " + name + toText(*pattern.expression);
    case Values: return valuesText(pattern.values);
    case Subselect: return "SELECT " + outline(*pattern.select);
    case Union: break;
  }
  return '(' + members + ')';
}

std::string outline(const ast::Select& select) {
  std::string text = select.distinct ? "DISTINCT " : select.reduced ? "REDUCED " : "";
  for (const auto& [name, value] : select.projection)
    text += termText(name) + (value ? '=' + toText(*value) : "") + ' ';
  text += outline(select.where);
  for (const ast::AggregateClause& clause : select.aggregateClauses) text += clauseText(clause);
  for (const auto& [key, alias] : select.groupBy)
    text += " GROUP " + (alias ? termText(*alias) + '=' : "") + toText(key);
  for (const ast::Expression& condition : select.having) text += " HAVING " + toText(condition);
  for (const auto& [key, descending] : select.orderBy) text += (descending ? " DESC " : " ASC ") + toText(key);
  if (select.offset != 0) text += " OFFSET " + std::to_string(select.offset);
  if (select.limit) text += " LIMIT " + std::to_string(*select.limit);
  return select.values ? text + ' ' + valuesText(*select.values) : text;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

}  // namespace weir::test
