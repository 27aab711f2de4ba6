#include "server/commands/files/stream_file.hpp"

#include <fmt/format.h>

#include "engine/mapping/mapping.hpp"
#include "engine/stream/element_splitter.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/progress.hpp"

namespace weir {
namespace {

Statements warnedOf(const InputFile& file, Progress& progress, Statements statements) {
  for (const std::string& warning : statements.warnings) progress.warn(file.name(), warning);
  statements.warnings.clear();
  return statements;
}

MappedInput inputOf(const InputFile& file, const StreamReading& reading) {
  const bool isCsv = isCsvFileName(file.name());
  if (isCsv && !reading.mapping)
    throw InputError("CSV needs a mapping that makes triples of its rows; give one with --mapping");
  return {isCsv};
}

std::string spelled(const std::string& timePredicate) {
  return timePredicate.empty() ? "prov:generatedAtTime" : iriKey(timePredicate);
}

InputError untimedError(const Element& element, const std::string& timePredicate) {
  const std::string cause =
      element.name ? fmt::format("the element {} has no time under {}, though others do", element.name.key(),
                                 spelled(timePredicate))
                   : "the triples outside all graphs have no time, though the graphs do; static data goes in --graph";
  return InputError(cause, {element.line});
}

}  // namespace

MessagePointer readMessage(InputFile& file, const StreamReading& reading) {
  return inFile(file.name(), [&] {
    const MappedInput input = inputOf(file, reading);
    const ReadOptions options = file.rdfOptions(reading.rdf);
    Statements statements =
        reading.mapping ? reading.mapping->read(file.readAll(), options, input) : readRdf(file.readAll(), options);
    return std::make_shared<const Message>(makeMessage(warnedOf(file, *reading.progress, std::move(statements))));
  });
}

void readMessages(InputFile& file, const StreamReading& reading, const std::stop_token& stop,
                  const std::function<void(MessagePointer)>& sink) {
  inFile(file.name(), [&] {
    ElementSplitter splitter([&](Message&& message) { sink(std::make_shared<const Message>(std::move(message))); });
    const MappedInput input = inputOf(file, reading);
    const ReadOptions options = file.rdfOptions(reading.rdf);
    const ByteSource source = [&](std::span<char> buffer) { return file.read(buffer, stop); };
    const auto push = [&](Statements&& block) { splitter.push(warnedOf(file, *reading.progress, std::move(block))); };
    reading.mapping ? reading.mapping->readBlocks(source, options, input, push) : readRdfBlocks(source, options, push);
    splitter.finish();
  });
}

std::vector<Instant> elementTimes(const std::string& file, const Message& message, const std::string& timePredicate) {
  const std::string key = timePredicate.empty() ? "" : iriKey(timePredicate);
  std::vector<Instant> times;
  const Element* untimed = nullptr;
  for (const Element& element : message.elements) {
    if (const auto time = inFile(file, [&] { return ownTime(element, TermView(key), std::nullopt); })) {
      times.push_back(*time);
    } else if (untimed == nullptr) {
      untimed = &element;
    }
  }
  if (untimed != nullptr && !times.empty()) throw FileError(file, untimedError(*untimed, timePredicate));
  return times;
}

std::string describeMissingTimes(const std::string& timePredicate) {
  return fmt::format(
      "no element has a time under {} (--time-predicate names the predicate that holds the times, "
      "and a mapping's 'time' the field)",
      spelled(timePredicate));
}

}  // namespace weir
