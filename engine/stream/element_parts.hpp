#pragma once

#include <string>

#include "engine/stream/stream_types.hpp"

namespace weir {

/// How the key starts that names an element which a mapping has made. No written label starts with a hyphen.
inline constexpr std::string_view recordNameStart = "_:-record";

/// The key of the element's name within its message. An element without one gets a blank node.
std::string localNameOf(const StampedElement& element);

/// Whether the statement's predicate is prov:generatedAtTime.
bool isGenerationTime(const Statement& statement);

/// A message whose one element is a graph report.
std::shared_ptr<const Message> messageOf(const Report& report);

}  // namespace weir
