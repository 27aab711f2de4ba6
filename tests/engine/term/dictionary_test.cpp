#include "engine/term/dictionary.hpp"

#include "engine/term/vocabulary.hpp"
#include "tests/support/catch.hpp"

namespace weir {

TEST_CASE("a key gives its parts back") {
  const std::string typed = literalKey("say \"<hi>\"@en", vocabulary::xsdInteger);
  CHECK(TermView(typed).text() == "say \"<hi>\"@en");
  CHECK(TermView(typed).datatype() == vocabulary::xsdInteger);
  CHECK(TermView(typed).language().empty());
  CHECK(taggedKey("colour", "en-GB") == "\"colour\"@en-gb");
  CHECK(TermView("\"a\"b\"@en").language() == "en");
  CHECK(literalKey("x", vocabulary::xsdString) == literalKey("x"));
}

TEST_CASE("a sweep frees the terms that nobody marked") {
  Dictionary dictionary;
  std::vector<Term> terms(5000);
  for (std::size_t n = 0; n < terms.size(); ++n) terms[n] = dictionary.intern(iriKey(std::to_string(n)));
  terms[7].mark();
  dictionary.sweep();
  CHECK(dictionary.size() == 1);
  CHECK(dictionary.intern("<7>") == terms[7]);
  CHECK_FALSE(dictionary.find(TermView("<8>")));
  dictionary.sweep();
  CHECK(dictionary.size() == 0);
}

}  // namespace weir
