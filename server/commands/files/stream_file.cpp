#include "server/commands/files/stream_file.hpp"

#include <fmt/format.h>

#include "engine/stream/element_splitter.hpp"
#include "server/commands/files/diagnostics.hpp"

namespace weir {
namespace {

Statements warnedOf(const InputFile& file, Statements statements) {
  for (const std::string& warning : statements.warnings) printWarning(file.name(), warning);
  statements.warnings.clear();
  return statements;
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

MessagePointer readMessage(InputFile& file, const ReadOptions& reading) {
  return inFile(file.name(), [&] {
    return std::make_shared<const Message>(
        makeMessage(warnedOf(file, readRdf(file.readAll(), file.rdfOptions(reading)))));
  });
}

void readMessages(InputFile& file, const ReadOptions& reading, const std::stop_token& stop,
                  const std::function<void(MessagePointer)>& sink) {
  inFile(file.name(), [&] {
    ElementSplitter splitter([&](Message&& message) { sink(std::make_shared<const Message>(std::move(message))); });
    readRdfBlocks([&](std::span<char> buffer) { return file.read(buffer, stop); }, file.rdfOptions(reading),
                  [&](Statements&& block) { splitter.push(warnedOf(file, std::move(block))); });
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
  return fmt::format("no element has a time under {} (--time-predicate names the predicate that holds the times)",
                     spelled(timePredicate));
}

}  // namespace weir
