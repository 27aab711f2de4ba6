#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/rdf/expansion.hpp"
#include "engine/rdf/text_input.hpp"
#include "engine/rdf/xml/entities.hpp"
#include "engine/rdf/xml/names.hpp"

struct XML_ParserStruct;

namespace weir::xml {

/// What a document consists of. The views are valid during the call.
class Handler {
public:
  virtual ~Handler() = default;

  virtual void startElement(const Name& name, std::span<const Attribute> attributes) = 0;
  virtual void endElement(const Name& name) = 0;

  /// One text may come in several pieces.
  virtual void text(std::string_view text) = 0;
  virtual void comment(std::string_view text) = 0;
  virtual void instruction(std::string_view target, std::string_view data) = 0;
};

/// Reads XML with namespaces through expat, and nothing but the input: what a document keeps elsewhere is an error.
class Parser {
public:
  Parser(TextInput& input, std::size_t maxDepth);

  /// Reads to the end. Throws InputError, and what the input and the handler throw.
  void parse(Handler& handler);

  // These are for the handler, and speak of the event in hand.
  [[nodiscard]] std::uint64_t line() const;
  [[noreturn]] void fail(const std::string& cause) const;

  /// Counts text that the document did not spell out, and fails if there is too much.
  void countExpansion(std::size_t bytes);

private:
  struct Callbacks;
  struct Deleter {
    void operator()(XML_ParserStruct* expat) const;
  };

  void feed(std::string_view text);
  Name nameOf(std::string_view joined);
  [[nodiscard]] std::string describeError() const;

  TextInput& input_;
  std::size_t maxDepth_;
  std::unique_ptr<XML_ParserStruct, Deleter> expat_;
  Handler* handler_ = nullptr;
  Position start_;  // Where expat's text starts in the input.
  std::uint64_t startOffset_ = 0;
  std::vector<std::uint64_t> openLines_;  // Of the elements that are open.
  std::vector<Attribute> attributes_;
  Entities entities_;
  ExpansionBudget expansion_;
  std::exception_ptr failure_;
};

}  // namespace weir::xml
