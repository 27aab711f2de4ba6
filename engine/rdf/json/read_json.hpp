#pragma once

#include <optional>
#include <string_view>

#include "engine/rdf/block_builder.hpp"
#include "engine/rdf/json/term_keeper.hpp"
#include "engine/rdf/json/warnings.hpp"
#include "engine/rdf/read.hpp"
#include "grammar/input_error.hpp"

namespace weir {

enum class JsonSyntax { JsonLd, RdfJson };

/// `text` is valid UTF-8 with no byte order mark. With no syntax, it is recognised from the document's shape.
/// Several documents, as in JSON Lines, are read in order. Throws InputError with line and column.
void readJson(std::string_view text, std::optional<JsonSyntax> syntax, const ReadOptions& options,
              BlockBuilder& output);

/// Reads an input that comes in several texts, each of whole documents, as readJson would read them joined.
class JsonSeries {
public:
  JsonSeries(std::optional<JsonSyntax> syntax, const ReadOptions& options, BlockBuilder& output)
      : syntax_(syntax), options_(options), output_(output), terms_(output) {}

  /// `start` is the text's place in the input.
  void read(std::string_view text, Position start);

private:
  std::optional<JsonSyntax> syntax_;
  const ReadOptions& options_;
  BlockBuilder& output_;
  TermKeeper terms_;
  jsonld::Warnings warnings_;
};

}  // namespace weir
