#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/rdf/statement.hpp"
#include "engine/stream/instant.hpp"

namespace weir {

/// One graph of a message.
struct Element {
  TermView name;                       ///< None for the element that the default graph's other triples form.
  std::span<const Statement> triples;  ///< In message order, each once.
  std::span<const Statement> metadata;
  std::uint64_t line = 0;  ///< Of its first statement.

  /// Its time in the usual case, of one valid prov:generatedAtTime in the metadata. It is read with the message, so
  /// that the engine's thread need not.
  std::optional<Instant> generatedAt;
};

/// The elements of a document, in the order of their first statements. They stay text: only the terms that a query
/// matches ever enter the dictionary. The spans point into `statements`, so a message moves but is not copied.
struct Message {
  Message() = default;
  Message(Message&&) = default;
  Message& operator=(Message&&) = default;

  Statements statements;
  std::vector<Element> elements;
};

/// Groups a whole document's statements, which may come in any order.
Message makeMessage(Statements statements);

/// Groups statements that stand together, so a name that comes back later makes a new element.
Message makeMessageOfRuns(Statements statements);

/// The name of the only named element that the statement can belong to.
inline TermView ownerOf(const Statement& statement) {
  return statement.graph ? statement.graph : statement.subject;
}

/// The element's own time, if it has one. `timePredicate` is the stream's setting, as an IRI's key, or none.
/// Throws InputError with the line.
std::optional<Instant> ownTime(const Element& element, TermView timePredicate, std::optional<Instant> messageTime);

}  // namespace weir
