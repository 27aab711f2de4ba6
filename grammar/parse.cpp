#include "grammar/parse.hpp"

#include "grammar/characters.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/tequila/productions.hpp"
#include "grammar/xalib/query.hpp"

namespace weir {

ast::Query parseQuery(std::string_view text, const ParseOptions& options) {
  try {
    syntax::Parser in(text, options);
    ast::Query query = options.language == ast::Language::Tequila ? syntax::tequila::query(in, text, options)
                       : options.language == ast::Language::XaLib ? syntax::xalib::query(in)
                                                                  : syntax::sparqlQuery(in);
    query.language = options.language;
    query.warnings = std::move(in.warnings);
    return query;
  } catch (const InputError& error) {
    throw InputError(error.what(), error.position(), excerptAt(text, error.position()));
  }
}

std::string_view nameOf(ast::Language language) {
  if (language == ast::Language::Sparql) return "sparql";
  return language == ast::Language::Tequila ? "tequila" : "xalib";
}

std::optional<ast::Language> languageNamed(std::string_view name) {
  using enum ast::Language;
  for (const ast::Language language : {Sparql, Tequila, XaLib}) {
    if (syntax::equalIgnoringCase(name, nameOf(language))) return language;
  }
  return std::nullopt;
}

}  // namespace weir
