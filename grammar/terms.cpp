#include "grammar/terms.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

#include "grammar/characters.hpp"
#include "grammar/combinators.hpp"
#include "grammar/iri.hpp"
#include "grammar/suggest.hpp"

namespace weir::syntax {
namespace {

using Kind = ast::Term::Kind;

struct Prefix {
  std::string_view name, iri;
};

constexpr std::string_view rdfNamespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
constexpr std::string_view xsdString = "http://www.w3.org/2001/XMLSchema#string";

constexpr auto wellKnownPrefixes = std::to_array<Prefix>({
    {"rdf:", rdfNamespace},
    {"rdfs:", "http://www.w3.org/2000/01/rdf-schema#"},
    {"xsd:", "http://www.w3.org/2001/XMLSchema#"},
    {"owl:", "http://www.w3.org/2002/07/owl#"},
    {"prov:", "http://www.w3.org/ns/prov#"},
    {"sosa:", "http://www.w3.org/ns/sosa/"},
    {"ssn:", "http://www.w3.org/ns/ssn/"},
    {"skos:", "http://www.w3.org/2004/02/skos/core#"},
    {"time:", "http://www.w3.org/2006/time#"},
    {"foaf:", "http://xmlns.com/foaf/0.1/"},
    {"dc:", "http://purl.org/dc/elements/1.1/"},
    {"dcterms:", "http://purl.org/dc/terms/"},
    {"schema:", "https://schema.org/"},
});

std::string adviceOnPrefix(const Parser& in, std::string_view prefix) {
  if (prefix == "http:" || prefix == "https:" || prefix == "urn:") return "a full IRI goes between < and >";
  const auto* known = std::ranges::find(wellKnownPrefixes, prefix, &Prefix::name);
  if (known != wellKnownPrefixes.end())
    return "add PREFIX " + std::string(prefix) + " <" + std::string(known->iri) + '>';
  std::vector<std::string> declared;
  declared.reserve(in.prefixes.size());
  for (const auto& entry : in.prefixes) declared.push_back(entry.first.substr(0, entry.first.size() - 1));
  if (const auto meant = closestMatch(prefix.substr(0, prefix.size() - 1), declared)) {
    return "did you mean '" + *meant + ":'?";
  }
  return "add PREFIX " + abridged(prefix) + " <…>";
}

std::string expandPrefixedName(const Parser& in, std::string_view name) {
  const std::string_view prefix = name.substr(0, name.find(':') + 1);
  const auto found = in.prefixes.find(prefix);
  if (found == in.prefixes.end()) {
    throw InputError("the prefix '" + abridged(prefix) + "' is not declared; " + adviceOnPrefix(in, prefix),
                     in.positionOf(name));
  }
  std::string expanded = found->second;
  std::ranges::remove_copy(name.substr(prefix.size()), std::back_inserter(expanded), '\\');
  return expanded;
}

std::string decodeString(const Parser& in, std::string_view token) {
  constexpr std::string_view letters = "tbnrf\"'\\";
  constexpr std::string_view meanings = "\t\b\n\r\f\"'\\";
  const std::size_t quotes = token.size() > 2 && token[1] == token[0] ? 3 : 1;
  const std::string_view body = token.substr(quotes, token.size() - 2 * quotes);
  std::string value;
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i] != '\\') {
      value += body[i];
      continue;
    }
    const std::size_t index = letters.find(body[++i]);
    if (index == std::string_view::npos) {
      const std::string_view escape = body.substr(i - 1, 1 + firstCharacter(body.substr(i)).size);
      throw InputError("invalid escape '" + abridged(escape) + "' in a string; a backslash is written \\\\",
                       in.positionOf(escape));
    }
    value += meanings[index];
  }
  return value;
}

/// Takes a token of which the term keeps all but the first `sigil` bytes.
bool simpleTerm(Parser& in, ast::Term& out, Kind kind, std::string_view token, std::size_t sigil) {
  if (token.empty()) return false;
  out = {.kind = kind, .value = std::string(token.substr(sigil)), .position = in.positionOf(token)};
  return true;
}

bool languageTag(Parser& in, std::string& out) {
  const std::string_view token = in.token(matchLanguageTag, {});
  if (!token.empty()) out = token.substr(1);
  return !token.empty();
}

bool annotation(Parser& in, ast::Term& out) {
  ast::Term datatype;
  run(in, {}, rule(languageTag, out.language) | (symbol("^^") > rule(iri, datatype)));
  if (datatype.value != xsdString) out.datatype = std::move(datatype.value);
  return true;
}

bool number(Parser& in, ast::Term& out) {
  if (!simpleTerm(in, out, Kind::Literal, in.token(matchNumber, "a number"), 0)) return false;
  out.datatype = datatypeOfNumber(out.value);
  return true;
}

bool boolean(Parser& in, ast::Term& out) {
  for (const std::string_view value : {"true", "false"}) {
    if (!in.keyword(value)) continue;
    out.value = value;
    out.datatype = xsdBoolean;
    return true;
  }
  return false;
}

bool iriReference(Parser& in, std::string& out) {
  const std::string_view token = in.token(matchIriReference, "an IRI between < and >");
  if (!token.empty()) out = expandIri(in, token);
  return !token.empty();
}

bool prefixName(Parser& in, std::string& out) {
  out = in.token(matchNamespace, "a prefix that ends with ':'");
  return !out.empty();
}

}  // namespace

bool variable(Parser& in, ast::Term& out) {
  return simpleTerm(in, out, Kind::Variable, in.token(matchVariable, "a variable"), 1);
}

bool blankLabel(Parser& in, ast::Term& out) {
  return simpleTerm(in, out, Kind::Blank, in.token(matchBlankLabel, "a blank node"), 2);
}

bool iri(Parser& in, ast::Term& out) {
  const std::string_view token = in.token(in.rest().starts_with('<') ? matchIriReference : matchPrefixedName, "an IRI");
  if (token.empty()) return false;
  out = {.kind = Kind::Iri, .value = expandIri(in, token), .position = in.positionOf(token)};
  return true;
}

bool variableOrIri(Parser& in, ast::Term& out) {
  return run(in, rule(variable, out) | rule(iri, out));
}

bool literal(Parser& in, ast::Term& out) {
  ast::Term term{.kind = Kind::Literal, .position = in.position()};
  const auto text = rule(quotedString, term.value) > rule(annotation, term);
  if (!run(in, "a literal", text | rule(number, term) | rule(boolean, term))) return false;
  out = std::move(term);
  return true;
}

bool quotedString(Parser& in, std::string& out) {
  const std::string_view token = in.token(matchString, "a string");
  if (!token.empty()) {
    out = decodeString(in, token);
  } else if (in.rest().starts_with('"') || in.rest().starts_with('\'')) {
    throw InputError("this string has no closing quote; only one in triple quotes may span lines", in.position());
  }
  return !token.empty();
}

bool count(Parser& in, std::uint64_t& out) {
  const std::string_view digits = in.token(matchDigits, "a whole number");
  if (digits.empty()) return false;
  std::int64_t value = std::numeric_limits<std::int64_t>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), value);  // Leaves `value` alone on overflow.
  out = static_cast<std::uint64_t>(value);
  return true;
}

bool declaration(Parser& in) {
  std::string name;
  std::string value;
  const auto declare = act([&] { in.prefixes[name] = value; });
  return run(in, (keyword("PREFIX") > rule(prefixName, name) > rule(iriReference, value) > declare) |
                     (keyword("BASE") > rule(iriReference, in.base)));
}

std::string expandIri(Parser& in, std::string_view token) {
  std::string expanded =
      token.starts_with('<') ? resolveIri(in.base, token.substr(1, token.size() - 2)) : expandPrefixedName(in, token);
  in.countExpansion(expanded.size());
  return expanded;
}

ast::Term rdfTerm(std::string_view name, Position position) {
  return {.kind = Kind::Iri, .value = std::string(rdfNamespace).append(name), .position = position};
}

}  // namespace weir::syntax
