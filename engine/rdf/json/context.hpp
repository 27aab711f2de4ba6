#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/json/value.hpp"
#include "engine/rdf/json/keyword.hpp"

namespace weir::jsonld {

/// The document that a context is written in.
struct Origin {
  std::string url;  ///< What the URLs of other contexts are relative to.
  json::Document document;
  std::string_view remoteText;  ///< Empty unless it comes from the context map.
};

using OriginPointer = std::shared_ptr<const Origin>;

/// A term definition (JSON-LD 1.1 API §4.1).
struct Term {
  /// All that a protected term must keep, apart from its context.
  struct Meaning {
    std::optional<std::string> iri;  ///< Or a keyword or a blank node. None for a term that is mapped to null.
    std::string type;
    std::optional<std::optional<std::string>> language;  ///< The inner none turns off the default language.
    std::string direction;
    std::string index;
    std::string nest;
    Keywords container;
    bool isReverse = false;
    bool isPrefix = false;

    bool operator==(const Meaning&) const = default;
  };

  std::string name;
  Meaning meaning;
  Keyword keyword = Keyword::NotAKeyword;  ///< That it is an alias of.
  const json::Value* context = nullptr;
  OriginPointer contextOrigin;
  bool isProtected = false;
  bool isMisleading = false;  ///< It looks like one IRI and stands for another.
};

using TermPointer = std::shared_ptr<const Term>;

/// The terms that one context defines, over those it inherits, which are thus not copied.
struct TermLayer {
  /// A key points into its term's name.
  boost::unordered_flat_map<std::string_view, TermPointer, std::hash<std::string_view>> terms;
  std::shared_ptr<const TermLayer> below;
  std::size_t height = 1;
};

/// What a relative IRI is relative to. Where that is the vocabulary, terms count too.
enum class RelativeTo { Base, Vocabulary, VocabularyOrBase };

/// An active context (§4.1). It does not change once it is made.
struct Context {
  [[nodiscard]] const Term* find(std::string_view name) const;

  /// The keyword that the key is, or is an alias of.
  [[nodiscard]] Keyword keywordOf(std::string_view key) const;

  /// IRI Expansion (§5.2) of a string. None if it is reserved, or mapped to null.
  [[nodiscard]] std::optional<std::string> expandIri(const json::Value& string, RelativeTo relativeTo) const;

  /// The same for a name that is not looked up as a term.
  [[nodiscard]] std::string expandName(std::string_view name, RelativeTo relativeTo) const;

  std::shared_ptr<const TermLayer> layer;
  std::size_t protectedTerms = 0;
  std::string base;
  std::optional<std::string> vocabulary;
  std::optional<std::string> language;
  std::shared_ptr<const Context> previous;  ///< To return to in the next node, if this one does not propagate.
  bool declaresVersion = false;             ///< Whether `"@version": 1.1` is in force.
};

using ContextPointer = std::shared_ptr<const Context>;

/// The prefix of what may be a compact IRI, or else empty.
std::string_view prefixOf(std::string_view name);

inline bool isBlankName(std::string_view name) {
  return name.starts_with("_:");
}

[[noreturn]] void failAsMisleading(const json::Value& place, const Term& term);

}  // namespace weir::jsonld
