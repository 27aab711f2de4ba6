#include "engine/term/term_view.hpp"

#include "engine/term/vocabulary.hpp"

namespace weir {

std::string iriKey(std::string_view iri) {
  std::string key;
  key.reserve(iri.size() + 2);
  key.append(1, '<').append(iri).append(1, '>');
  return key;
}

std::string blankKey(std::string_view label) {
  return std::string("_:").append(label);
}

std::string literalKey(std::string_view text, std::string_view datatype) {
  std::string key;
  key.reserve(text.size() + datatype.size() + 6);
  key.append(1, '"').append(text).append(1, '"');
  if (!datatype.empty() && datatype != vocabulary::xsdString) key.append("^^<").append(datatype).append(1, '>');
  return key;
}

std::string taggedKey(std::string_view text, std::string_view language) {
  std::string key = literalKey(text);
  key += '@';
  for (const char c : language) key += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return key;
}

}  // namespace weir
