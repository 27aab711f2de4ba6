// A message before any stream has stamped it. It keeps its lines, for the errors that a stream may find.

#include "engine/saved/runs.hpp"
#include "engine/saved/terms.hpp"

namespace weir::saved {

std::string encodeMessage(const Message& message) {
  std::size_t statements = 0;
  for (const Element& element : message.elements) statements += element.triples.size() + element.metadata.size();
  constexpr std::size_t usualBytesEach = 64;
  ByteWriter out;
  out.reserve(std::max(statements * usualBytesEach, message.statements.storageBytes));
  out(message.statements.warnings, message.elements.size(), statements);
  TermWriter terms(out);
  std::uint64_t line = 0;
  const auto writeLine = [&](std::uint64_t next) { out(static_cast<std::int64_t>(next - std::exchange(line, next))); };
  for (const Element& element : message.elements) {
    terms.write(element.name);
    writeLine(element.line);
    out(element.generatedAt);
    for (const std::span<const Statement> triples : {element.triples, element.metadata}) {
      out(triples.size());
      for (const Statement& triple : triples) {
        for (const TermView term : {triple.subject, triple.predicate, triple.object}) terms.write(term);
        writeLine(triple.line);
      }
    }
  }
  return out.take();
}

std::shared_ptr<const Message> decodeMessage(std::string bytes) {
  const auto text = std::make_shared<const std::string>(std::move(bytes));
  auto message = std::make_shared<Message>();
  message->statements.storage = {text};
  message->statements.storageBytes = text->size();
  std::vector<Statement>& list = message->statements.list;
  ByteReader in(*text);
  in(message->statements.warnings);
  message->elements.resize(in.count());
  list.reserve(in.count());

  TermReader terms(in);
  std::uint64_t line = 0;
  const auto readLine = [&] {
    std::int64_t difference = 0;
    in(difference);
    return line += static_cast<std::uint64_t>(difference);
  };
  const auto readTriples = [&](TermView graph) {
    const std::size_t count = in.count();
    requireIntact(count <= list.capacity() - list.size(), "a message has more triples than it says");
    for (std::size_t n = 0; n < count; ++n) {
      list.push_back({terms.readBound(), terms.readBound(), terms.readBound(), graph, readLine()});
    }
    return std::span<const Statement>(list).last(count);
  };
  for (Element& element : message->elements) {
    element.name = terms.read();
    element.line = readLine();
    in(element.generatedAt);
    element.triples = readTriples(element.name);
    element.metadata = readTriples({});
  }
  return message;
}

}  // namespace weir::saved
