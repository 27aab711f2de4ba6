#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "engine/stream/message.hpp"
#include "server/commands/files/input_file.hpp"

namespace weir {

using MessagePointer = std::shared_ptr<const Message>;

class Mapping;
class Progress;

/// How the files of one stream are read.
struct StreamReading {
  ReadOptions rdf;
  std::shared_ptr<const Mapping> mapping;  ///< Null for none.
  Progress* progress = nullptr;            ///< Takes the warnings.
};

/// Reads a small file as one message, and prints the reader's warnings. Throws FileError.
MessagePointer readMessage(InputFile& file, const StreamReading& reading);

/// Reads a file of any length, and hands it over in messages of whole elements. Throws FileError.
void readMessages(InputFile& file, const StreamReading& reading, const std::stop_token& stop,
                  const std::function<void(MessagePointer)>& sink);

/// The own time of each element, or none at all if no element has one. `timePredicate` is an IRI, or empty.
/// Throws FileError for a bad time, or if only some have one.
std::vector<Instant> elementTimes(const std::string& file, const Message& message, const std::string& timePredicate);

/// Says that no element has a time, and what to do about it.
std::string describeMissingTimes(const std::string& timePredicate);

}  // namespace weir
