#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "engine/rdf/json/context.hpp"
#include "engine/rdf/json/context_map.hpp"

namespace weir::jsonld {

/// Why a context is applied.
enum class Scope { Embedded, Property, Type };

/// Context Processing (JSON-LD 1.1 API §4.1.2) for the documents of one text. It remembers its results, and bounds its
/// work by the size of the text. All of it throws json::Fault, after which it is of no more use.
class ContextProcessor {
public:
  ContextProcessor(const std::string& base, const ContextMap* remotes, std::size_t textSize);

  [[nodiscard]] const ContextPointer& initial() const { return initial_; }

  /// Applies the value of a @context key.
  ContextPointer applyEmbedded(const ContextPointer& active, const json::Value& local, const OriginPointer& origin);

  /// Applies the term's own context, if there is a term and it has one. `use` is where the term is used.
  ContextPointer applyScoped(const ContextPointer& active, const Term* term, Scope scope, const json::Value& use);

private:
  friend class TermDefiner;

  struct Mode {
    bool overridesProtected = false;
    bool propagates = true;
    bool onlyChecks = false;  ///< A scoped context is tried out where it is defined, and may then refer to itself.
  };

  /// Counts a level of recursion while it lives.
  class Descent {
  public:
    Descent(ContextProcessor& processor, const json::Value& place);
    Descent(const Descent&) = delete;
    ~Descent() { --depth_; }

  private:
    std::size_t& depth_;
  };

  /// An embedded context is known by its text, and a scoped one by its address.
  using MemoKey = std::tuple<const Context*, Scope, const json::Value*, std::string_view>;

  struct Memo {
    ContextPointer result;
    ContextPointer active;  ///< This and the origin keep the key's addresses from being used again.
    OriginPointer origin;
  };

  ContextPointer apply(const ContextPointer& active, const json::Value& local, const OriginPointer& origin,
                       Scope scope);
  ContextPointer process(ContextPointer active, const json::Value& local, const OriginPointer& origin, Mode mode);
  ContextPointer processNull(const Context& active, const json::Value& null, Mode mode) const;
  ContextPointer processRemote(const ContextPointer& active, const json::Value& reference, const Origin& origin,
                               Mode mode);
  ContextPointer processObject(const Context& active, const json::Value& object, const OriginPointer& origin,
                               Mode mode);
  OriginPointer importOf(const json::Value& reference, const Origin& origin);
  const RemoteContext& load(const json::Value& reference, const Origin& origin);
  const RemoteContext& fetch(const std::string& url, const json::Value& reference);
  std::shared_ptr<TermLayer> layerOver(const Context& active, const json::Value& place);

  /// Charges one step, which has made so many bytes of text.
  void spend(const json::Value& place, std::size_t bytes = 0);

  ContextPointer initial_;
  const ContextMap* remotes_;
  std::size_t stepsLeft_;
  std::size_t depth_ = 0;
  std::vector<const RemoteContext*> openRemotes_;
  std::map<std::string, std::shared_ptr<const RemoteContext>> fetched_;  ///< One text sees one version of each.
  std::size_t usesOfFetched_ = 0;
  std::map<MemoKey, Memo> memos_;
};

}  // namespace weir::jsonld
