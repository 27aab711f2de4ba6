#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/rdf/json/context_processor.hpp"

namespace weir::jsonld {

/// Fills a new context from the entries of one context object (JSON-LD 1.1 API §4.1.2 step 5, and §4.2).
class TermDefiner {
public:
  /// `layer` is the context's top one.
  TermDefiner(ContextProcessor& processor, std::shared_ptr<Context> context, TermLayer& layer, bool overridesProtected)
      : processor_(processor), context_(std::move(context)), layer_(layer), overridesProtected_(overridesProtected) {}

  /// Takes the object's entries, bar those whose keys it already has. Both must outlive it.
  void add(const json::Value& object, const OriginPointer& origin);

  void defineAll();

private:
  enum class State { Waiting, Started, Done };

  struct Entry {
    const json::Value& key;
    const json::Value& value;
    const OriginPointer& origin;
    State state = State::Waiting;
  };

  Entry* find(std::string_view key);
  const json::Value* valueOf(std::string_view key);
  void readSettings();
  void readBase(const json::Value& base);
  void readVocabulary(const json::Value& vocabulary);

  void define(Entry& entry);
  void defineFirst(std::string_view name);
  std::optional<std::string> expandIri(const json::Value& string);
  void store(const Entry& entry, Term term);

  /// False if the term is to be ignored, since it is mapped to a reserved name.
  bool readIri(Entry& entry, Term& term);
  void readGivenIri(const Entry& entry, const json::Value& id, Term& term);
  std::string impliedIri(const json::Value& key);
  void readType(const json::Value& type, Term& term);
  void readIndex(const json::Value& index, Term& term);
  void readContext(const Entry& entry, const json::Value& scoped, Term& term);

  ContextProcessor& processor_;
  std::shared_ptr<Context> context_;
  TermLayer& layer_;
  bool overridesProtected_;
  bool protects_ = false;
  std::vector<Entry> entries_;
  boost::unordered_flat_map<std::string_view, std::size_t, std::hash<std::string_view>> places_;
};

/// Reads what a term's definition says without regard to other terms: its container, language, protection and so on.
void readTermOptions(const json::Value& definition, Term& term);

}  // namespace weir::jsonld
