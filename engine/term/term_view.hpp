#pragma once

#include <string>
#include <string_view>

namespace weir {

/// An RDF term, as a view of its key: `<iri>`, `_:label`, `"text"`, `"text"@tag` or `"text"^^<iri>`.
///
/// A key is N-Triples without escapes, so most terms of an N-Triples line are their own keys and need no copy. Equal
/// terms have equal keys: tags are in lower case and xsd:string is left out. The last quote ends a literal's text,
/// since no IRI holds one. The empty key is "no term": an unbound variable, or the default graph.
class TermView {
public:
  constexpr TermView() = default;
  constexpr explicit TermView(std::string_view key) : key_(key) {}

  [[nodiscard]] constexpr std::string_view key() const { return key_; }
  constexpr explicit operator bool() const { return !key_.empty(); }
  [[nodiscard]] constexpr bool isIri() const { return key_.starts_with('<'); }
  [[nodiscard]] constexpr bool isBlank() const { return key_.starts_with('_'); }
  [[nodiscard]] constexpr bool isLiteral() const { return key_.starts_with('"'); }

  /// The IRI, the label or the lexical form.
  [[nodiscard]] constexpr std::string_view text() const {
    if (isLiteral()) return key_.substr(1, key_.rfind('"') - 1);
    if (isIri()) return key_.substr(1, key_.size() - 2);
    return key_.empty() ? key_ : key_.substr(2);
  }

  /// Empty unless this is a tagged string.
  [[nodiscard]] constexpr std::string_view language() const {
    if (!isLiteral() || key_.back() == '"' || key_.back() == '>') return {};
    return key_.substr(key_.rfind('"') + 2);
  }

  /// Empty unless this is a literal other than a plain or tagged string.
  [[nodiscard]] constexpr std::string_view datatype() const {
    if (!isLiteral() || key_.back() != '>') return {};
    const std::size_t start = key_.rfind('<') + 1;
    return key_.substr(start, key_.size() - start - 1);
  }

  constexpr auto operator<=>(const TermView&) const = default;

private:
  std::string_view key_;
};

std::string iriKey(std::string_view iri);
std::string blankKey(std::string_view label);
std::string literalKey(std::string_view text, std::string_view datatype = {});
std::string taggedKey(std::string_view text, std::string_view language);

}  // namespace weir
