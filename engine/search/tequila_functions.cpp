#include "engine/search/functions.hpp"
#include "engine/value/arithmetic.hpp"
#include "grammar/iri.hpp"

namespace weir::search {
namespace {

using xsd::Type;
using xsd::Value;

/// §2.11: the first operand decides what `+` does.
Value plus(const Value& a, const Value& b, const BlankNames& blanks) {
  if (isNumeric(a.type())) return xsd::add(a, b);
  const Value first = a.spelled();
  const Value second = b.spelled();
  if (first.text().size() + second.text().size() > xsd::maxStringBytes) return {};
  if (a.type() == Type::Blank) return Value::fromKey(blankKey(blanks.concatenated(first.view(), second.view())));
  if (b.type() == Type::Blank) return {};  // That would show its label.
  const std::string text = std::string(first.text()).append(second.text());
  if (a.type() != Type::Iri) return Value::ofString(text);
  return hasOnlyIriCharacters(text) ? Value::fromKey(iriKey(text)) : Value();
}

/// A `*` is SeRQL's wildcard, unless it is escaped, in a class, or after what it can sensibly repeat.
Value wholeMatch(const Value& pattern) {
  if (!isString(pattern.type())) return {};
  const std::string_view text = pattern.text();
  std::string regex = "^(?:";
  std::size_t classes = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool repeats = at != 0 && std::string_view(".])").find(text[at - 1]) != std::string_view::npos;
    if (text[at] == '*' && classes == 0 && !repeats) regex += '.';
    if (text[at] == '[') ++classes;
    if (text[at] == ']' && classes != 0) --classes;
    if (text[at] == '\\' && at + 1 < text.size()) regex += text[at++];
    regex += text[at];
  }
  return Value::ofString(regex + ")$");
}

}  // namespace

std::optional<expr::Function> tequilaFunction(const ast::Expression& call, const BlankNames& blanks) {
  if (isOperation(call, "like")) return expr::unaryFunction(wholeMatch);
  if (call.kind != ast::Expression::Kind::Builtin || call.builtin != ast::Builtin::Add) return std::nullopt;
  return expr::Function{[blanks](expr::Arguments operands) { return plus(operands[0], operands[1], blanks); }, {2}};
}

}  // namespace weir::search
