// Graph patterns as text that any SPARQL 1.1 endpoint reads back to the same tree.

#include "grammar/print.hpp"

namespace weir {
namespace {

using ast::Path;
using Kind = ast::Pattern::Kind;

template <class Items, class Print>
std::string joined(const Items& items, std::string_view separator, const Print& print) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : separator).append(print(item));
  return text;
}

/// A made-up blank label starts with a hyphen, as no written one can.
std::string termText(const ast::Term& term) {
  return term.kind == ast::Term::Kind::Blank ? "_:b" + term.value : toText(term);
}

std::string pathText(const Path& path);

std::string operandText(const Path& path) {
  return path.kind == Path::Kind::Link ? pathText(path) : '(' + pathText(path) + ')';
}

std::string pathText(const Path& path) {
  switch (path.kind) {
    case Path::Kind::Link: break;
    case Path::Kind::Inverse: return '^' + operandText(path.parts.front());
    case Path::Kind::Sequence: return joined(path.parts, "/", operandText);
    case Path::Kind::Alternative: return joined(path.parts, "|", operandText);
    case Path::Kind::ZeroOrOne: return operandText(path.parts.front()) + '?';
    case Path::Kind::ZeroOrMore: return operandText(path.parts.front()) + '*';
    case Path::Kind::OneOrMore: return operandText(path.parts.front()) + '+';
    case Path::Kind::Negated: return "!(" + joined(path.parts, "|", pathText) + ')';
  }
  return toText(path.link);
}

std::string tripleText(const ast::Triple& triple) {
  return termText(triple.subject) + ' ' + pathText(triple.predicate) + ' ' + termText(triple.object) + " .";
}

std::string valuesText(const ast::Values& values) {
  const auto cellText = [](const std::optional<ast::Term>& cell) { return cell ? toText(*cell) : "UNDEF"; };
  const auto rowText = [&](const auto& row) { return '(' + joined(row, " ", cellText) + ')'; };
  return "VALUES (" + joined(values.variables, " ", termText) + ") { " + joined(values.rows, " ", rowText) + " }";
}

std::string bracketed(const ast::Expression& expression) {
  return '(' + toText(expression) + ')';
}

std::string aliased(const ast::Expression& expression, const ast::Term& alias) {
  return '(' + toText(expression) + " AS " + toText(alias) + ')';
}

std::string projectionText(const ast::Projection& each) {
  return each.expression ? aliased(*each.expression, each.variable) : toText(each.variable);
}

std::string groupKeyText(const ast::GroupKey& key) {
  if (key.alias) return aliased(key.expression, *key.alias);
  const bool isVariable =
      key.expression.kind == ast::Expression::Kind::Term && key.expression.term.kind == ast::Term::Kind::Variable;
  return isVariable ? toText(key.expression) : bracketed(key.expression);
}

std::string orderKeyText(const ast::OrderKey& key) {
  return (key.descending ? "DESC" : "ASC") + bracketed(key.expression);
}

std::string selectText(const ast::Select& select) {
  std::string text = select.distinct ? "SELECT DISTINCT " : select.reduced ? "SELECT REDUCED " : "SELECT ";
  text += select.projection.empty() ? "*" : joined(select.projection, " ", projectionText);
  text += " WHERE " + toText(select.where);
  if (!select.groupBy.empty()) text += " GROUP BY " + joined(select.groupBy, " ", groupKeyText);
  if (!select.having.empty()) text += " HAVING " + joined(select.having, " ", bracketed);
  if (!select.orderBy.empty()) text += " ORDER BY " + joined(select.orderBy, " ", orderKeyText);
  if (select.limit) text += " LIMIT " + std::to_string(*select.limit);
  if (select.offset != 0) text += " OFFSET " + std::to_string(select.offset);
  return select.values ? text + ' ' + valuesText(*select.values) : text;
}

}  // namespace

std::string toText(const ast::Pattern& pattern) {
  const auto members = [&](std::string_view separator) {
    return joined(pattern.members, separator, [](const ast::Pattern& member) { return toText(member); });
  };
  const auto block = [&](const std::string& keyword) { return keyword + toText(pattern.name) + ' ' + members(""); };
  switch (pattern.kind) {
    case Kind::Group: break;
    case Kind::Triples: return joined(pattern.triples, " ", tripleText);
    case Kind::Union: return members(" UNION ");
    case Kind::Optional: return "OPTIONAL " + members("");
    case Kind::Minus: return "MINUS " + members("");
    case Kind::Graph: return block("GRAPH ");
    case Kind::Window: return block("WINDOW ");
    case Kind::Stream: return block("STREAM " + toText(pattern.window) + ' ');
    case Kind::Service: return block(pattern.silent ? "SERVICE SILENT " : "SERVICE ");
    case Kind::Filter: return "FILTER" + bracketed(*pattern.expression);
    case Kind::Bind: return "BIND" + aliased(*pattern.expression, pattern.name);
    case Kind::Values: return valuesText(pattern.values);
    case Kind::Subselect: return selectText(*pattern.select);
  }
  return pattern.members.empty() ? "{ }" : "{ " + members(" ") + " }";
}

}  // namespace weir
