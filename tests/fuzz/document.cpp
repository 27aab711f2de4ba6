#include "tests/fuzz/document.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "engine/report/write.hpp"
#include "engine/stream/element_splitter.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/pieces.hpp"

namespace weir::fuzz {
namespace {

void show(std::string& out, std::span<const Statement> statements) {
  for (const Statement& statement : statements) {
    for (const TermView term : {statement.subject, statement.predicate, statement.object, statement.graph}) {
      out.append(term.key()) += ' ';
    }
    out.append(std::to_string(statement.line)) += '\n';
  }
}

void show(std::string& out, const Message& message) {
  for (const Element& element : message.elements) {
    out.append("element ").append(element.name.key()) += '\n';
    show(out, element.metadata);
    show(out, element.triples);
  }
}

struct Reading {
  std::string statements;
  std::string elements;
};

Reading readInPieces(std::string_view bytes, const ReadOptions& options, std::size_t pieceSize) {
  Reading reading;
  ElementSplitter splitter([&](Message&& message) { show(reading.elements, message); });
  readRdfBlocks(testing::inPieces(bytes, pieceSize), options, [&](Statements&& block) {
    show(reading.statements, block.list);
    splitter.push(std::move(block));
  });
  splitter.finish();
  return reading;
}

void checkTimes(const Message& message) {
  for (const Element& element : message.elements) {
    for (const TermView predicate : {TermView(), TermView("<urn:time>")}) {
      const auto time = unlessRefused([&] { return ownTime(element, predicate, std::nullopt); });
      if (time && *time) require(parseInstant(formatInstant(**time)) == **time, "a time reads back");
    }
  }
}

/// A reader may give blank nodes new labels.
bool isAlike(TermView a, TermView b) {
  return a == b || (a.isBlank() && b.isBlank());
}

void checkWriting(std::vector<Statement> statements) {
  std::erase_if(statements, [](const Statement& statement) { return !statement.subject; });
  std::ranges::stable_sort(statements, {}, &Statement::graph);
  TermTable quads(4);
  for (const auto& [subject, predicate, object, graph, line] : statements) {
    for (const TermView term : {subject, predicate, object, graph}) quads.add(term);
    quads.endRow();
  }
  std::string text;
  writeQuads(text, quads, Format::TriG);
  const auto again = unlessRefused([&] { return readRdf(text, {RdfSyntax::TriG}); });
  const auto isSame = [](const Statement& a, const Statement& b) {
    return isAlike(a.subject, b.subject) && a.predicate == b.predicate && isAlike(a.object, b.object) &&
           isAlike(a.graph, b.graph);
  };
  require(again && std::ranges::equal(statements, again->list, isSame), "this reads back:\n" + text);
}

}  // namespace

void checkDocument(std::string_view bytes, const ReadOptions& options, std::size_t pieceSize) {
  auto whole = unlessRefused([&] { return readRdf(std::string(bytes), options); });
  const auto pieces = unlessRefused([&] { return readInPieces(bytes, options, pieceSize); });
  require(whole.has_value() == pieces.has_value(), "a document is as valid whole as in pieces");
  if (!whole) return;

  Reading reading;
  show(reading.statements, whole->list);
  require(reading.statements == pieces->statements,
          "these agree:\n" + reading.statements + "and\n" + pieces->statements);
  show(reading.elements, makeMessageOfRuns(*whole));
  require(reading.elements == pieces->elements, "these agree:\n" + reading.elements + "and\n" + pieces->elements);
  checkWriting(whole->list);
  checkTimes(makeMessage(std::move(*whole)));
}

}  // namespace weir::fuzz
