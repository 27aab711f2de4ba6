#include "engine/saved/runs.hpp"
#include "engine/saved/terms.hpp"

namespace weir::saved {
namespace {

/// An element's numbers. Each is saved as its difference from the element before, modulo 2^64.
using Stamp = std::array<std::uint64_t, 4>;

Stamp stampOf(const StampedElement& stamped) {
  return {static_cast<std::uint64_t>(stamped.time.time_since_epoch().count()), stamped.order, stamped.blankScope,
          stamped.sequence};
}

void writeTriples(ByteWriter& out, TermWriter& terms, std::span<const Statement> triples) {
  out(triples.size());
  for (const Statement& triple : triples) {
    for (const TermView term : {triple.subject, triple.predicate, triple.object}) terms.write(term);
  }
}

/// The list has room, so that earlier spans stay valid.
std::span<const Statement> readTriples(ByteReader& in, TermReader& terms, TermView graph,
                                       std::vector<Statement>& list) {
  const std::size_t count = in.count();
  requireIntact(count <= list.capacity() - list.size(), "a record has more triples than it says");
  for (std::size_t n = 0; n < count; ++n) {
    list.push_back({terms.readBound(), terms.readBound(), terms.readBound(), graph});
  }
  return std::span(list).last(count);
}

}  // namespace

std::string encodeElements(std::span<const StampedElement> elements) {
  std::size_t statements = 0;
  for (const StampedElement& each : elements)
    statements += each.element->triples.size() + each.element->metadata.size();
  constexpr std::size_t usualBytesEach = 64;
  ByteWriter out;
  out.reserve(statements * usualBytesEach);
  TermWriter terms(out);
  out(elements.size(), statements);
  Stamp before{};
  for (const StampedElement& each : elements) {
    const Stamp stamp = stampOf(each);
    for (std::size_t n = 0; n < stamp.size(); ++n) out(static_cast<std::int64_t>(stamp[n] - before[n]));
    before = stamp;
    terms.write(each.element->name);
    writeTriples(out, terms, each.element->triples);
    writeTriples(out, terms, each.element->metadata);
  }
  return out.take();
}

ElementRun decodeElements(std::string bytes) {
  const auto text = std::make_shared<const std::string>(std::move(bytes));
  const auto message = std::make_shared<Message>();
  message->statements.storage = {text};
  std::vector<Statement>& statements = message->statements.list;
  ByteReader in(*text);
  TermReader terms(in);
  message->elements.resize(in.count());
  statements.reserve(in.count());
  requireIntact(!message->elements.empty(), "a record has no elements");

  ElementRun run;
  run.bytesEach =
      sizeof(Element) + (text->size() + statements.capacity() * sizeof(Statement)) / message->elements.size();
  Stamp stamp{};
  for (Element& element : message->elements) {
    for (std::uint64_t& number : stamp) {
      std::int64_t difference = 0;
      in(difference);
      number += static_cast<std::uint64_t>(difference);
    }
    element.name = terms.read();
    element.triples = readTriples(in, terms, element.name, statements);
    element.metadata = readTriples(in, terms, {}, statements);
    const Instant time(Duration(static_cast<std::int64_t>(stamp[0])));
    run.elements.push_back({{message, &element}, time, stamp[1], stamp[2], stamp[3]});
  }
  return run;
}

}  // namespace weir::saved
