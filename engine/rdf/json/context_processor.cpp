#include "engine/rdf/json/context_processor.hpp"

#include <algorithm>
#include <utility>

#include "engine/json/fault.hpp"
#include "engine/rdf/characters.hpp"
#include "engine/rdf/json/remote_context.hpp"
#include "engine/rdf/json/term_definer.hpp"
#include "grammar/iri.hpp"

namespace weir::jsonld {
namespace {

constexpr std::size_t freeSteps = 500'000;
constexpr std::size_t textBytesPerStep = 8;
constexpr std::size_t madeBytesPerStep = 128;
constexpr std::size_t maxRecursion = 200;
constexpr std::size_t maxLayers = 24;
constexpr std::size_t maxMemos = 1024;
constexpr std::size_t maxFetched = 64;
constexpr std::string_view loadingFailed = "loading remote context failed";

std::string withPlace(const InputError& error, std::string_view url) {
  return std::string(error.what()) + " (line " + std::to_string(error.position().line) + " of the context <" +
         printable(url, 300) + ">)";
}

/// Runs `work`, and moves a fault that lies in a remote context to the place that uses it.
template <typename Work>
auto inOrigin(const Origin* origin, const json::Value& use, const Work& work) {
  try {
    return work();
  } catch (const json::Fault& fault) {
    if (origin == nullptr || !fault.liesIn(origin->remoteText)) throw;
    throw json::Fault(use.start(), withPlace(fault.locatedIn(origin->remoteText), origin->url));
  }
}

const json::Value& contextIn(const Origin& remote) {
  return *remote.document.root().find("@context");
}

}  // namespace

ContextProcessor::Descent::Descent(ContextProcessor& processor, const json::Value& place) : depth_(processor.depth_) {
  if (depth_ == maxRecursion) {
    fail(place, "context overflow",
         "contexts and terms depend on each other more than " + std::to_string(maxRecursion) + " deep");
  }
  ++depth_;
}

ContextProcessor::ContextProcessor(const std::string& base, const ContextMap* remotes, std::size_t textSize)
    : initial_(std::make_shared<const Context>(Context{.base = base})),
      remotes_(remotes),
      stepsLeft_(freeSteps + textSize / textBytesPerStep) {}

ContextPointer ContextProcessor::applyEmbedded(const ContextPointer& active, const json::Value& local,
                                               const OriginPointer& origin) {
  return apply(active, local, origin, Scope::Embedded);
}

ContextPointer ContextProcessor::applyScoped(const ContextPointer& active, const Term* term, Scope scope,
                                             const json::Value& use) {
  if (term == nullptr || term->context == nullptr) return active;
  return inOrigin(term->contextOrigin.get(), use,
                  [&] { return apply(active, *term->context, term->contextOrigin, scope); });
}

ContextPointer ContextProcessor::apply(const ContextPointer& active, const json::Value& local,
                                       const OriginPointer& origin, Scope scope) {
  // A string's text lacks its quotes, so "null" could pass for null.
  const bool byText = scope == Scope::Embedded && (!local.isString() || isAbsoluteIri(local.text()));
  const MemoKey key(active.get(), scope, byText ? nullptr : &local, byText ? local.text() : std::string_view());
  if (const auto found = memos_.find(key); found != memos_.end()) return found->second.result;
  const Mode mode{.overridesProtected = scope == Scope::Property, .propagates = scope != Scope::Type};
  Memo memo{process(active, local, origin, mode), active, origin};
  if (memos_.size() == maxMemos) memos_.clear();
  return memos_.emplace(key, std::move(memo)).first->second.result;
}

ContextPointer ContextProcessor::process(ContextPointer active, const json::Value& local, const OriginPointer& origin,
                                         Mode mode) {
  const Descent descent(*this, local);
  if (const json::Value* propagate = local.find("@propagate")) mode.propagates = propagate->isTrue();
  if (!mode.propagates && !active->previous) {
    auto marked = std::make_shared<Context>(*active);
    marked->previous = active;
    active = std::move(marked);
  }
  for (const json::Value& context : local.items()) {
    spend(context, active->base.size() + (active->vocabulary ? active->vocabulary->size() : 0) +
                       (active->language ? active->language->size() : 0));
    if (context.isNull()) {
      active = processNull(*active, context, mode);
    } else if (context.isString()) {
      active = processRemote(active, context, *origin, mode);
    } else {
      require(context.isObject(), context, "invalid local context", "an object, a URL or null");
      active = processObject(*active, context, origin, mode);
    }
  }
  return active;
}

ContextPointer ContextProcessor::processNull(const Context& active, const json::Value& null, Mode mode) const {
  if (active.protectedTerms > 0 && !mode.overridesProtected) {
    fail(null, "invalid context nullification", "null would clear protected terms");
  }
  return std::make_shared<const Context>(Context{.base = initial_->base,
                                                 .previous = mode.propagates ? nullptr : active.previous,
                                                 .declaresVersion = active.declaresVersion});
}

ContextPointer ContextProcessor::processRemote(const ContextPointer& active, const json::Value& reference,
                                               const Origin& origin, Mode mode) {
  const RemoteContext& remote = load(reference, origin);
  if (std::ranges::count(openRemotes_, &remote) > 0) {
    if (mode.onlyChecks) return active;
    fail(reference, "recursive context inclusion", "the context " + describe(reference) + " includes itself");
  }
  const bool reusable = active == initial_ && !mode.overridesProtected && !mode.onlyChecks;
  if (ContextPointer known = reusable ? remote.processed(active->base) : nullptr) return known;
  const OriginPointer loaded = remote.origin();
  openRemotes_.push_back(&remote);
  const std::size_t usesBefore = usesOfFetched_;
  ContextPointer result =
      inOrigin(loaded.get(), reference, [&] { return process(active, contextIn(*loaded), loaded, mode); });
  openRemotes_.pop_back();
  // A fetched context is replaced in time, so no other may remember its terms.
  if (reusable && usesOfFetched_ == usesBefore) remote.remember(result);
  return result;
}

ContextPointer ContextProcessor::processObject(const Context& active, const json::Value& object,
                                               const OriginPointer& origin, Mode mode) {
  auto result = std::make_shared<Context>(active);
  const std::shared_ptr<TermLayer> layer = layerOver(active, object);
  result->layer = layer;
  const json::Value* reference = object.find("@import");
  const OriginPointer imported = reference != nullptr ? importOf(*reference, *origin) : nullptr;
  inOrigin(imported.get(), reference != nullptr ? *reference : object, [&] {
    TermDefiner definer(*this, result, *layer, mode.overridesProtected);
    definer.add(object, origin);
    if (imported) definer.add(contextIn(*imported), imported);
    definer.defineAll();
  });
  return result;
}

OriginPointer ContextProcessor::importOf(const json::Value& reference, const Origin& origin) {
  require(reference.isString(), reference, "invalid @import value", "a URL");
  OriginPointer imported = load(reference, origin).origin();
  if (!contextIn(*imported).isObject()) {
    fail(reference, "invalid remote context", "an imported context must be one object");
  }
  if (contextIn(*imported).find("@import") != nullptr) {
    fail(reference, "invalid context entry", "an imported context cannot import another");
  }
  return imported;
}

const RemoteContext& ContextProcessor::fetch(const std::string& url, const json::Value& reference) {
  ++usesOfFetched_;
  const std::string address = url.substr(0, url.find('#'));
  if (const auto found = fetched_.find(address); found != fetched_.end()) return *found->second;
  const std::string missing = "the setting json-ld-contexts has no copy of <" + printable(url, 300) + ">";
  if (remotes_ == nullptr || !remotes_->fetch()) {
    fail(reference, loadingFailed, missing + "; give one with --json-ld-context URL=FILE");
  }
  if (fetched_.size() == maxFetched) {
    fail(reference, "context overflow", "one text may fetch " + std::to_string(maxFetched) + " contexts");
  }
  try {
    return *fetched_.emplace(address, remotes_->fetch()(address)).first->second;
  } catch (const InputError& error) {
    fail(reference, loadingFailed, missing + ", and it cannot be fetched: " + error.what());
  }
}

const RemoteContext& ContextProcessor::load(const json::Value& reference, const Origin& origin) {
  const std::string url = resolveIri(origin.url, reference.text());
  const RemoteContext* remote = remotes_ != nullptr ? remotes_->find(url) : nullptr;
  if (remote == nullptr) remote = &fetch(url, reference);
  try {
    remote->origin();
  } catch (const InputError& error) {
    fail(reference, loadingFailed, withPlace(error, url));
  }
  return *remote;
}

std::shared_ptr<TermLayer> ContextProcessor::layerOver(const Context& active, const json::Value& place) {
  auto layer = std::make_shared<TermLayer>();
  if (active.layer && active.layer->height < maxLayers) {
    layer->below = active.layer;
    layer->height += active.layer->height;
    return layer;
  }
  // A tall pile would slow every look-up, so it is merged into one layer.
  for (const TermLayer* each = active.layer.get(); each != nullptr; each = each->below.get()) {
    spend(place, each->terms.size() * sizeof(*each->terms.begin()));
    layer->terms.insert(each->terms.begin(), each->terms.end());
  }
  return layer;
}

void ContextProcessor::spend(const json::Value& place, std::size_t bytes) {
  const std::size_t steps = 1 + bytes / madeBytesPerStep;
  if (steps > stepsLeft_) fail(place, "context overflow", "the contexts take too much work for a text of this size");
  stepsLeft_ -= steps;
}

}  // namespace weir::jsonld
