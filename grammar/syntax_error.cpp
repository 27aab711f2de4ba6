// The scanner's wording of a syntax error.

#include <fmt/core.h>

#include <algorithm>

#include "grammar/characters.hpp"
#include "grammar/scanner.hpp"
#include "grammar/suggest.hpp"

namespace weir::syntax {
namespace {

std::string foundText(std::string_view rest) {
  if (rest.empty()) return "the end of the text";
  std::size_t size = 0;
  for (const Matcher matcher : {matchIriReference, matchPrefixedName, matchBlankLabel, matchVariable, matchString,
                                matchNumber, matchBareName}) {
    size = std::max(size, matcher(rest));
  }
  const char32_t first = firstCharacter(rest).code;
  if (size == 0 && (first < ' ' || first > '~')) {
    return fmt::format("the character U+{:04X}", static_cast<std::uint32_t>(first));
  }
  return '\'' + abridged(rest.substr(0, std::max<std::size_t>(size, 1))) + '\'';
}

/// For text that does not fall into the tokens that its writer had in mind.
std::string adviceOnTokens(std::string_view rest, bool lessThanFits) {
  const std::string_view iri = rest.substr(0, matchIriReference(rest));
  if (!iri.empty() && lessThanFits) return "; this reads as an IRI, so put a space after a comparison's <";
  if (iri.empty() && rest.starts_with('<') && matchWord(rest.substr(1)) != 0) {
    return "; an IRI ends with > and has no spaces, quotes or braces";
  }
  if (rest.starts_with("@prefix") || rest.starts_with("@base")) return "; write PREFIX or BASE, without @ and the dot";
  return {};
}

}  // namespace

std::string listOfChoices(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i != 0) text += i + 1 == choices.size() ? " or " : ", ";
    text += choices[i];
  }
  return text;
}

std::string Scanner::expectedText() const {
  std::vector<std::string> choices;
  for (const Expectation& expectation : expected_) {
    std::string choice(expectation.text);
    if (expectation.kind == Expectation::Symbol) choice = fmt::format("'{}'", choice);
    if (expectation.shown && std::ranges::find(choices, choice) == choices.end()) choices.push_back(choice);
  }
  return listOfChoices(choices);
}

std::string Scanner::advice() const {
  if (word_.empty()) return adviceOnTokens(rest_, std::ranges::count(expected_, "<", &Expectation::text) != 0);
  std::vector<std::string> keywords;
  for (const Expectation& expectation : expected_) {
    if (expectation.kind == Expectation::Keyword) keywords.emplace_back(expectation.text);
  }
  if (const auto meant = closestMatch(word_, keywords)) return "; did you mean " + *meant + '?';
  const std::string_view after = rest_.substr(word_.size());
  const bool isCall = after.substr(matchSpace(after)).starts_with('(');
  return isCall && !adviceOnCall_.empty() ? "; " + std::string(adviceOnCall_) : "";
}

void Scanner::failHere() const {
  throw InputError("expected " + expectedText() + ", but found " + foundText(rest_) + advice(), position());
}

}  // namespace weir::syntax
