#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/held_term.hpp"
#include "engine/rdf/scanner.hpp"
#include "engine/rdf/token_order.hpp"

namespace weir {

/// Reads any of the four syntaxes with Serd, which turns abbreviations, nesting and collections into statements.
///
/// Serd is fed checked tokens, with a numbered stand-in for each term (`<i:0> <i:1> "2" .`), so its faults with terms
/// never arise. It takes them a byte at a time, and so is never more than a token ahead of what it has emitted.
/// In Turtle and TriG it gets a statement only from the first bracket on. Before that, each object simply ends a
/// triple.
class GeneralReader {
public:
  GeneralReader(TextInput& input, BlockBuilder& output, RdfSyntax syntax, const ReadOptions& options);
  GeneralReader(const GeneralReader&) = delete;
  GeneralReader& operator=(const GeneralReader&) = delete;

  /// Reads Turtle or TriG to the end. Reads N-Triples or N-Quads up to the next line break, and adds the line's
  /// statement only if all of the line is valid. Throws InputError, and what the input throws.
  void read();

  /// Whether the last line had a fourth term, even if it then went wrong.
  [[nodiscard]] bool lineHadGraph() const { return lineHadGraph_; }

private:
  struct Callbacks;

  /// Whose braces the reader is in.
  enum class Graph : std::uint8_t { None, Default, Named };

  bool nextStandIn();
  void takePunctuation(std::size_t number);
  void takeTerm(std::string_view open, std::size_t number, std::string_view close);
  void appendStandIn(std::string_view open, std::size_t number, std::string_view close);
  [[nodiscard]] std::size_t subjectNumber() const { return graph_ == Graph::None ? 0 : 3; }
  TermView keptTerm(std::size_t number);

  TextInput& input_;
  BlockBuilder& output_;
  RdfSyntax syntax_;
  Scanner scanner_;
  TokenOrder order_;
  Token token_;
  std::vector<HeldTerm> terms_;
  std::string standIn_;
  std::size_t given_ = 0;
  bool ended_ = false;
  Graph graph_ = Graph::None;
  bool serdHasStatement_ = isLineSyntax(syntax_);
  bool lineHadStatement_ = false;
  bool lineHadGraph_ = false;
  std::string scratch_;
  std::exception_ptr failure_;
};

}  // namespace weir
