#include "grammar/xalib/terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "grammar/characters.hpp"
#include "grammar/iri.hpp"
#include "grammar/suggest.hpp"

namespace weir::syntax::xalib {
namespace {

using ast::Term;
using Kind = Value::Kind;

std::string describe(const Value& value) {
  switch (value.kind) {
    case Kind::String: return "the string \"" + abridged(value.text) + '"';
    case Kind::Call: return abridged(value.text) + "(…)";
    case Kind::Array: return "an array";
    case Kind::Object: return "an object";
    default: return abridged(value.text);
  }
}

[[noreturn]] void refuse(const Value& value, std::string_view wanted) {
  throw InputError(fmt::format("expected {}, but found {}", wanted, describe(value)), value.position);
}

Term literalOf(std::string text, std::string_view type, Position position) {
  return {Term::Kind::Literal, std::move(text), fmt::format("http://www.w3.org/2001/XMLSchema#{}", type), {}, position};
}

Term dateOf(const Value& call) {
  if (call.items.size() != 1) {
    throw InputError("Date takes one argument here, as in new Date(\"2026-01-31T12:00:00Z\")", call.position);
  }
  const Value& time = call.items[0];
  if (time.kind == Kind::Number) return literalOf(std::to_string(integerOf(time)), "dateTime", time.position);
  if (time.kind != Kind::String || time.text.find('-', 1) == std::string::npos) {
    refuse(time, "a date such as \"2026-01-31\", or a number of milliseconds");
  }
  return literalOf(time.text, "dateTime", time.position);
}

}  // namespace

const Value& expect(const Value& value, Kind kind, std::string_view wanted) {
  if (value.kind != kind) refuse(value, wanted);
  return value;
}

std::size_t choose(const std::string& word, const std::vector<std::string>& choices, std::string_view what,
                   Position position) {
  const auto found = std::ranges::find(choices, word);
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  const auto meant = word.size() > 2 ? closestMatch(word, choices) : std::nullopt;
  throw InputError(fmt::format("'{}' is not {}; {}", abridged(word), what,
                               meant ? "did you mean " + *meant + '?' : "write " + listOfChoices(choices)),
                   position);
}

std::int64_t integerOf(const Value& value) {
  std::string digits = expect(value, Kind::Number, "an integer").text;
  if (digits.starts_with('+')) digits.erase(0, 1);
  if (digits.ends_with('n')) digits.pop_back();
  const std::size_t start = digits.starts_with('-') ? 1 : 0;
  const bool isHex = equalIgnoringCase(std::string_view(digits).substr(start, 2), "0x");
  if (isHex) digits.erase(start, 2);
  std::int64_t number = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, number, isHex ? 16 : 10);
  if (error == std::errc::result_out_of_range) throw InputError("this integer needs more than 64 bits", value.position);
  if (error != std::errc() || stop != end) {
    throw InputError("XaLib has only integers; write any other number as a string", value.position);
  }
  if (!isHex && digits[start] == '0' && digits.size() > start + 1) {
    throw InputError("JavaScript would take this for an octal number; leave out the leading zero", value.position);
  }
  return number;
}

ast::Goal unify(const Term& variable, Term constant) {
  const Position position = constant.position;
  return {.kind = ast::Goal::Kind::Unify,
          .terms = {variable},
          .expression = ast::Expression{.term = std::move(constant), .position = position},
          .position = position};
}

void Terms::declare(const Value& declaration) {
  if (declaration.kind != Kind::Call || declaration.text != "Var") refuse(declaration, "new Var(…) or the query");
  const std::vector<Value>& arguments = declaration.items;
  if (declaration.key.empty() || arguments.empty() || arguments.size() > 2) {
    throw InputError("declare a variable as var _x = new Var(\"x\"), with an initial value after the name if wanted",
                     declaration.position);
  }
  const std::string& name = expect(arguments[0], Kind::String, "the variable's name").text;
  if (matchVariable('?' + name) != name.size() + 1) {
    throw InputError("a variable's name has only letters, digits and _", arguments[0].position);
  }
  if (!variables_.emplace(declaration.key, name).second) {
    throw InputError(abridged(declaration.key) + " is declared twice", declaration.keyPosition);
  }
  if (const auto [owner, isNew] = owners_.emplace(name, declaration.key); !isNew) {
    throw InputError(abridged(owner->second) + " has this name already", arguments[0].position);
  }
  if (arguments.size() == 2) initialValues_.push_back(unify({.value = name}, constant(arguments[1])));
}

Term Terms::variable(const Value& value) const {
  if (value.kind != Kind::Name || value.text == "true" || value.text == "false") refuse(value, "a variable");
  if (const auto found = variables_.find(value.text); found != variables_.end()) {
    in_.countExpansion(found->second.size());
    return {.value = found->second, .position = value.position};
  }
  std::vector<std::string> declared;
  declared.reserve(variables_.size());
  for (const auto& entry : variables_) declared.push_back(entry.first);
  const auto meant = closestMatch(value.text, declared);
  const std::string name = abridged(value.text);
  throw InputError(name + " is not declared; " +
                       (meant ? "did you mean " + *meant + '?'
                              : fmt::format("add var {} = new Var(\"{}\")", name, name.substr(name[0] == '_' ? 1 : 0))),
                   value.position);
}

bool Terms::isDelimited(std::string_view text) const {
  return text.size() > style_.start.size() + style_.end.size() && text.starts_with(style_.start) &&
         text.ends_with(style_.end);
}

Term Terms::resource(const Value& value) const {
  std::string_view text = expect(value, Kind::String, "a resource").text;
  if (isDelimited(text)) text = text.substr(style_.start.size(), text.size() - style_.start.size() - style_.end.size());
  const std::size_t colon = text.find(':');
  const auto prefix = std::ranges::find(style_.prefixes, text.substr(0, colon), &ast::RowStyle::Prefix::name);
  const bool isShort = colon != std::string_view::npos && prefix != style_.prefixes.end();
  std::string iri = isShort ? prefix->iri + std::string(text.substr(colon + 1)) : resolveIri(in_.base, text);
  if (iri.empty() || !hasOnlyIriCharacters(iri)) {
    throw InputError("this reads as a resource, but is not an IRI; if it is text, set other delimiters",
                     value.position);
  }
  in_.countExpansion(iri.size());
  return {.kind = Term::Kind::Iri, .value = std::move(iri), .position = value.position};
}

Term Terms::constant(const Value& value) const {
  if (value.kind == Kind::Number) return literalOf(std::to_string(integerOf(value)), "integer", value.position);
  if (value.kind == Kind::Call && value.text == "Date") return dateOf(value);
  if (isDelimited(expect(value, Kind::String, "a resource, a string, an integer or a date").text))
    return resource(value);
  return {.kind = Term::Kind::Literal, .value = value.text, .position = value.position};
}

Term Terms::term(const Value& value) const {
  const bool isVariable = value.kind == Kind::Name && value.text != "true" && value.text != "false";
  return isVariable ? variable(value) : constant(value);
}

}  // namespace weir::syntax::xalib
