#include "grammar/scanner.hpp"

#include "grammar/characters.hpp"
#include "grammar/xalib/tokens.hpp"

namespace weir::syntax {
namespace {

/// The longest token wins (SPARQL 1.1 §19.8, note 3), so the `<` of an IRI or the `.` of a number is no symbol.
std::string_view leadingSymbol(std::string_view text) {
  if (matchIriReference(text) != 0 || matchVariable(text) != 0) return {};
  if (text.starts_with('.') && matchAmount(text) != 0) return {};
  for (const std::string_view pair : {"||", "&&", "!=", "<=", ">=", "^^"}) {
    if (text.starts_with(pair)) return pair;
  }
  return text.substr(0, 1);
}

}  // namespace

Scanner::Scanner(std::string_view text, std::size_t maxDepth, Lexicon lexicon)
    : source_(text, lexicon),
      matchSpace_(lexicon == Lexicon::Sparql ? matchSpace : xalib::matchSpace),
      rest_(source_.text()),
      noPrefixBefore_(rest_.data()),
      maxDepth_(maxDepth) {
  advance(0);
}

bool Scanner::keyword(std::string_view word) {
  // Only `a` is case-sensitive.
  if (word == "a" ? word_ != word : !equalIgnoringCase(word_, word)) {
    expected_.push_back({word, Expectation::Keyword});
    return false;
  }
  advance(word.size());
  return true;
}

bool Scanner::symbol(std::string_view sign) {
  if (symbol_ != sign) {
    expected_.push_back({sign, Expectation::Symbol});
    return false;
  }
  if (sign == "(" || sign == "[" || sign == "{") descend();
  if (sign == ")" || sign == "]" || sign == "}") ascend();
  advance(sign.size());
  return true;
}

std::string_view Scanner::token(Matcher matcher, std::string_view description) {
  const bool knownToFail = matcher == matchPrefixedName && rest_.data() < noPrefixBefore_;
  const std::string_view found = rest_.substr(0, knownToFail ? 0 : matcher(rest_));
  if (found.empty()) {
    summarise(mark(), description);
  } else {
    advance(found.size());
  }
  return found;
}

bool Scanner::end() {
  if (!rest_.empty()) summarise(mark(), "the end of the text");
  return rest_.empty();
}

void Scanner::advance(std::size_t size) {
  rest_.remove_prefix(size);
  rest_.remove_prefix(matchSpace_(rest_));
  word_ = nextWord();
  symbol_ = leadingSymbol(rest_);
  expected_.clear();
  adviceOnCall_ = {};
}

std::string_view Scanner::nextWord() {
  // Many tokens can lie in one run of name characters, as in `true-1true-1`. It is searched for a colon only once.
  if (rest_.data() >= noPrefixBefore_) {
    const std::string_view afterPrefix = rest_.substr(matchPrefix(rest_));
    if (afterPrefix.starts_with(':')) return {};
    noPrefixBefore_ = afterPrefix.data();
  }
  return rest_.substr(0, matchWord(rest_));
}

Position Scanner::positionOf(std::string_view part) const {
  return source_.positionAt(static_cast<std::size_t>(part.data() - source_.text().data()));
}

void Scanner::descend() {
  if (++depth_ <= maxDepth_) return;
  throw InputError("nested too deeply: the limit is " + std::to_string(maxDepth_) + " levels", position());
}

void Scanner::summarise(std::size_t mark, std::string_view description) {
  for (std::size_t i = mark; i < expected_.size(); ++i) expected_[i].shown = false;
  if (!description.empty()) expected_.push_back({description, Expectation::Description});
}

}  // namespace weir::syntax
