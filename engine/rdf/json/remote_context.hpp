#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "engine/rdf/json/context.hpp"
#include "grammar/input_error.hpp"

namespace weir::jsonld {

/// One document of the context map, with what messages need not work out again. Thread-safe.
class RemoteContext {
public:
  RemoteContext(std::string url, std::string bytes) : url_(std::move(url)), text_(std::move(bytes)) {}

  /// The document, whose root has a @context. Throws InputError with a place in it.
  OriginPointer origin() const;

  /// The active context that it makes of an empty one with this base, or null if that is not remembered.
  [[nodiscard]] ContextPointer processed(std::string_view base) const;
  void remember(ContextPointer processed) const;

private:
  void parse() const;

  std::string url_;
  mutable std::mutex mutex_;
  mutable std::string text_;
  mutable OriginPointer origin_;
  mutable std::optional<InputError> fault_;
  mutable ContextPointer processed_;
};

}  // namespace weir::jsonld
