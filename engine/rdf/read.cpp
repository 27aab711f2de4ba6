#include "engine/rdf/read.hpp"

#include <algorithm>
#include <utility>

#include "engine/rdf/fast_lines.hpp"
#include "engine/rdf/general_reader.hpp"
#include "engine/rdf/json/read_json.hpp"
#include "engine/rdf/json_splitter.hpp"
#include "engine/rdf/read_input.hpp"
#include "engine/rdf/recognise.hpp"
#include "engine/rdf/xml/read_xml.hpp"
#include "grammar/input_error.hpp"

namespace weir {
namespace {

/// Chooses the reader, and in the Turtle family between the fast path and the general reader, line by line.
///
/// With no declared syntax it reads lines for as long as they are N-Triples, which mean the same in every syntax. The
/// first quad makes the rest N-Quads, and the first line that is neither makes the rest TriG.
class DocumentReader {
public:
  DocumentReader(TextInput& input, BlockBuilder& output, const ReadOptions& options)
      : input_(input), output_(output), options_(options), syntax_(options.syntax) {}

  void read() {
    const SyntaxFamily recognised = recogniseFamily(input_);
    const SyntaxFamily family = syntax_ ? familyOf(*syntax_) : recognised;
    try {
      if (family == SyntaxFamily::Xml) return readRdfXml(input_, options_, output_);
      if (family == SyntaxFamily::Json) return readJsonFamily();
      readTurtleFamily();
    } catch (const InputError& error) {
      if (input_.callbackFailed()) throw;
      const std::string cause = describeOtherFormat(input_.start(), family, recognised);
      if (cause.empty()) throw;
      throw InputError(cause, error.position());
    }
  }

  /// How much of the input's memory the blocks have been charged for.
  [[nodiscard]] std::uint64_t sharedBytes() const { return sharedBytes_; }

private:
  void readJsonFamily() {
    std::optional<JsonSyntax> syntax;
    if (syntax_) syntax = syntax_ == RdfSyntax::RdfJson ? JsonSyntax::RdfJson : JsonSyntax::JsonLd;
    // In one text, the limit on the work for contexts and the counts in warnings are those of the whole message.
    if (!input_.isStreamed()) return readJson(input_.takeRest(), syntax, options_, output_);
    JsonSeries series(syntax, options_, output_);
    splitJson(input_, [&](std::string_view text, Position start) { series.read(text, start); });
  }

  void readTurtleFamily() {
    while (!syntax_ || isLineSyntax(*syntax_)) {
      if (!readSomeLines()) return;
    }
    GeneralReader(input_, output_, *syntax_, options_).read();
  }

  /// False at the end of the text.
  bool readSomeLines() {
    input_.mark();
    if (input_.peek() == TextInput::endOfText) return false;
    if (isLineBreak(input_.peek())) {
      input_.advanceLineBreak();
    } else if (const std::string_view lines = wholeLines(); lines.empty() || readFast(lines) < lines.size()) {
      readOneLine();
    }
    return true;
  }

  /// Empty if the next line is the last and has no line break, or is so long that it may be all of a Turtle document.
  std::string_view wholeLines() {
    std::size_t searched = 0;
    while (endOfLines_ <= input_.offset()) {
      const std::string_view text = input_.available();
      const std::size_t last = text.substr(searched).find_last_of("\r\n");
      if (last != std::string_view::npos) {
        endOfLines_ = input_.offset() + searched + last + 1;
        break;
      }
      searched = text.size();
      if (searched >= TextInput::windowSize || !input_.readMore()) return {};
    }
    return input_.available().substr(0, endOfLines_ - input_.offset());
  }

  std::size_t readFast(std::string_view lines) {
    constexpr std::size_t shortLine = 100;
    std::vector<Statement>& list = output_.list();
    const std::size_t before = list.size();
    if (list.capacity() == 0 && (lines[0] == '<' || lines[0] == '_')) list.reserve(lines.size() / shortLine + 1);
    const LinesRead read = readOrdinaryLines(lines, input_.line(), syntax_ != RdfSyntax::NTriples, list);
    if (list.size() > before) {
      output_.share(input_.memory(), read.bytes);
      sharedBytes_ += read.bytes;
    }
    input_.advanceLines(read.bytes, read.lines);
    noteQuads(before);
    return read.bytes;
  }

  void readOneLine() {
    if (!lineReader_) lineReader_.emplace(input_, output_, syntax_.value_or(RdfSyntax::NQuads), options_);
    if (syntax_) {
      lineReader_->read();
      return;
    }
    input_.pin();
    try {
      lineReader_->read();
      input_.unpin();
      if (lineReader_->lineHadGraph()) syntax_ = RdfSyntax::NQuads;
    } catch (const InputError&) {
      if (input_.callbackFailed() || lineReader_->lineHadGraph()) throw;
      input_.rewind();
      syntax_ = RdfSyntax::TriG;
    }
  }

  void noteQuads(std::size_t from) {
    const auto isQuad = [](const Statement& statement) { return static_cast<bool>(statement.graph); };
    if (!syntax_ && std::ranges::any_of(std::span(output_.list()).subspan(from), isQuad)) syntax_ = RdfSyntax::NQuads;
  }

  TextInput& input_;
  BlockBuilder& output_;
  const ReadOptions& options_;
  std::optional<RdfSyntax> syntax_;
  std::optional<GeneralReader> lineReader_;
  std::uint64_t sharedBytes_ = 0;
  std::uint64_t endOfLines_ = 0;  // The offset after the last line break known.
};

}  // namespace

Statements readRdf(std::string bytes, const ReadOptions& options) {
  TextInput input(std::move(bytes), options.charset);
  return readRdfInput(input, options);
}

Statements readRdfInput(TextInput& input, const ReadOptions& options) {
  BlockBuilder output;
  DocumentReader reader(input, output, options);
  reader.read();
  // One term that points into the text keeps all of it alive.
  if (reader.sharedBytes() > 0) output.share(input.memory(), input.offset() - reader.sharedBytes());
  return output.take();
}

void readRdfInput(TextInput& input, const ReadOptions& options, BlockBuilder& output) {
  DocumentReader(input, output, options).read();
}

void readRdfBlocks(const ByteSource& source, const ReadOptions& options,
                   const std::function<void(Statements&&)>& sink) {
  BlockBuilder output;
  const auto handOver = [&] {
    if (!output.empty()) sink(output.take());
  };
  TextInput input(source, options.charset, handOver);
  readRdfInput(input, options, output);
  handOver();
}

}  // namespace weir
