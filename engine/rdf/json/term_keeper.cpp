#include "engine/rdf/json/term_keeper.hpp"

#include "engine/rdf/characters.hpp"
#include "engine/term/vocabulary.hpp"

namespace weir {

TermView TermKeeper::iri(std::string_view iri) {
  return output_.keep(key_.assign(1, '<').append(iri).append(1, '>'));
}

TermView TermKeeper::literal(std::string_view text, std::string_view datatype) {
  key_.assign(1, '"').append(text).append(1, '"');
  if (!datatype.empty() && datatype != vocabulary::xsdString) key_.append("^^<").append(datatype).append(1, '>');
  return output_.keep(key_);
}

TermView TermKeeper::tagged(std::string_view text, std::string_view language) {
  return output_.keep(taggedKey(text, language));
}

// An underscore starts an escape, so no label gives `_` alone, or `_n` as new nodes have.
TermView TermKeeper::blank(std::string_view label) {
  constexpr std::string_view hex = "0123456789ABCDEF";
  key_ = label.empty() ? "_:_" : "_:";
  for (const char c : label) {
    const auto byte = static_cast<unsigned char>(c);
    if (isLetter(c) || isDigit(c) || (c == '-' && key_.size() > 2)) {
      key_ += c;
    } else {
      key_ += {'_', hex[byte / 16], hex[byte % 16]};
    }
  }
  return output_.keep(key_);
}

TermView TermKeeper::newBlank() {
  return output_.keep(key_.assign("_:_n").append(std::to_string(++newBlanks_)));
}

bool isLanguageTag(std::string_view tag) {
  std::size_t length = 0;
  bool first = true;
  for (const char c : tag) {
    if (c == '-' && length > 0) {
      length = 0;
      first = false;
    } else if (!(isLetter(c) || (isDigit(c) && !first)) || ++length > 8) {
      return false;
    }
  }
  return length > 0;
}

}  // namespace weir
