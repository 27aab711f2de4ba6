#include "engine/rdf/json/remote_context.hpp"

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/rdf/encoding.hpp"

namespace weir::jsonld {
namespace {

constexpr std::size_t maxDepth = 128;

json::Document parseContextDocument(std::string_view text) {
  try {
    json::Parser parser(text, maxDepth);
    json::Document document = parser.next();
    if (!parser.atEnd()) throw json::Fault(parser.next().root().start(), "a second JSON document starts here");
    if (document.root().find("@context") == nullptr) {
      fail(document.root(), "invalid remote context", "expected an object with the key @context");
    }
    return document;
  } catch (const json::Fault& fault) {
    throw fault.locatedIn(text);
  }
}

}  // namespace

OriginPointer RemoteContext::origin() const {
  const std::lock_guard lock(mutex_);
  if (!origin_ && !fault_) parse();
  if (fault_) throw InputError(*fault_);
  return origin_;
}

void RemoteContext::parse() const {
  try {
    // Terms that point into the text may outlive a fetched context, so it lives as long as their origin.
    const auto owned = std::make_shared<std::pair<std::string, Origin>>();
    auto& [text, origin] = *owned;
    text = decodeText(std::move(text_));
    origin = {url_, parseContextDocument(text), text};
    origin_ = OriginPointer(owned, &origin);
  } catch (const InputError& error) {
    fault_ = error;
  }
}

ContextPointer RemoteContext::processed(std::string_view base) const {
  const std::lock_guard lock(mutex_);
  return processed_ && processed_->base == base ? processed_ : nullptr;
}

void RemoteContext::remember(ContextPointer processed) const {
  const std::lock_guard lock(mutex_);
  processed_ = std::move(processed);
}

}  // namespace weir::jsonld
