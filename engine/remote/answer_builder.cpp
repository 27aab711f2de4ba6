#include "engine/remote/answer_builder.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>

#include "engine/rdf/characters.hpp"
#include "grammar/iri.hpp"

namespace weir {
namespace {

std::string_view checkedIri(std::string_view text) {
  if (!hasOnlyIriCharacters(text)) throw InputError("'" + printable(text) + "' is not an IRI");
  return text;
}

std::string keyOf(const AnswerBuilder::Spelling& term) {
  if (term.type == "uri") return iriKey(checkedIri(term.text));
  if (term.type == "bnode") return blankKey(term.text);
  // Virtuoso still writes the name that a draft of the JSON format had.
  if (term.type != "literal" && term.type != "typed-literal") {
    throw InputError("'" + printable(term.type) + "' is not a kind of RDF 1.1 term");
  }
  if (term.language.empty()) return literalKey(term.text, checkedIri(term.datatype));
  if (!std::ranges::all_of(term.language, [](char c) { return isLetter(c) || isDigit(c) || c == '-'; })) {
    throw InputError("'" + printable(term.language) + "' is not a language tag");
  }
  return taggedKey(term.text, term.language);
}

}  // namespace

AnswerBuilder::AnswerBuilder(const RemoteRequest& request, std::size_t width)
    : variables_(request.variables), row_(width), rows_(std::make_shared<TermTable>(width)) {
  const std::string source = request.url + ' ' + request.pattern + request.values;
  blankPrefix_ = fmt::format("_:r{:016x}_", XXH3_64bits(source.data(), source.size()));
}

void AnswerBuilder::set(std::size_t column, TermView term) {
  if (!term.isBlank()) {
    row_[column] = term.key();
    return;
  }
  const std::size_t number = blanks_.try_emplace(std::string(term.key()), blanks_.size()).first->second;
  row_[column] = blankPrefix_ + std::to_string(number);
}

void AnswerBuilder::bind(std::string_view variable, const Spelling& term) {
  const auto found = std::ranges::find(variables_, variable);
  if (found != variables_.end()) set(static_cast<std::size_t>(found - variables_.begin()), TermView(keyOf(term)));
}

void AnswerBuilder::endRow() {
  for (std::string& key : row_) {
    rows_->add(TermView(key));
    key.clear();
  }
  rows_->endRow();
}

}  // namespace weir
