#include "grammar/sparql/first_keyword.hpp"

#include <algorithm>
#include <initializer_list>

#include "grammar/characters.hpp"
#include "grammar/tokens.hpp"
#include "grammar/update.hpp"

namespace weir {
namespace {

bool isAmong(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::ranges::any_of(keywords, [&](std::string_view each) { return syntax::equalIgnoringCase(word, each); });
}

std::string_view take(std::string_view& text, syntax::Matcher matcher) {
  text.remove_prefix(syntax::matchSpace(text));
  const std::string_view token = text.substr(0, matcher(text));
  text.remove_prefix(token.size());
  return token;
}

}  // namespace

bool syntax::startsQuery(std::string_view word) {
  return isAmong(word, {"SELECT", "CONSTRUCT", "ASK", "DESCRIBE", "REGISTER"});
}

bool syntax::startsUpdate(std::string_view word) {
  return isAmong(word, {"INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"});
}

bool looksLikeUpdate(std::string_view text) {
  std::string_view word = take(text, syntax::matchWord);
  while (isAmong(word, {"PREFIX", "BASE"})) {
    take(text, syntax::matchNamespace);
    take(text, syntax::matchIriReference);
    word = take(text, syntax::matchWord);
  }
  return syntax::startsUpdate(word);
}

}  // namespace weir
