#include "engine/mapping/mapping.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/mapping/csv_header.hpp"
#include "engine/mapping/readers.hpp"
#include "engine/mapping/recognise.hpp"
#include "engine/rdf/read_input.hpp"

namespace weir {
namespace {

using mapping::Mapper;
using mapping::Shape;

Shape shapeOf(TextInput& text, const MappedInput& input) {
  const Shape shape = mapping::recogniseShape(text);  // It also refuses a workbook that is sent as CSV.
  return input.isCsv ? Shape::Csv : shape;
}

void readRecords(Shape shape, TextInput& text, const ReadOptions& options, Mapper& mapper,
                 mapping::ElementWriter& output) {
  if (shape == Shape::Json) return mapping::readJsonRecords(text, options, mapper, output);
  if (mapper.settings().templateText.empty()) {
    throw InputError("this is neither RDF nor JSON, and the mapping is a JSON-LD context; CSV needs a template");
  }
  mapping::readCsv(text, mapper, output);
}

void finishBlock(Mapper& mapper, mapping::ElementWriter& output) {
  mapper.spellings().requireNoDoubt();
  output.warnings().report(output.blocks());
}

void requireColumns(Mapper& mapper) {
  if (mapper.settings().columns.empty()) return;
  mapper.startDocument("a topic may come with the message");
  const mapping::CsvHeader header(mapper.settings().columns, mapper);
  if (!header.missing().empty()) throw InputError("'columns' " + header.describeMissing());
  header.requireDistinct({});
}

}  // namespace

/// A mapper for one document.
class Mapping::Loan {
public:
  Loan(const Mapping& owner, std::string_view topic) : owner_(owner) {
    if (const std::lock_guard lock(owner.mutex_); !owner.idle_.empty()) {
      mapper_ = std::move(owner.idle_.back());
      owner.idle_.pop_back();
    }
    if (!mapper_) mapper_ = owner.compileAsPart();
    mapper_->startDocument(topic);
  }

  Loan(const Loan&) = delete;
  ~Loan() { owner_.giveBack(std::move(mapper_)); }

  Mapper& operator*() const { return *mapper_; }

private:
  const Mapping& owner_;
  std::unique_ptr<Mapper> mapper_;
};

Mapping::Mapping(mapping::Settings settings, ReadOptions options)
    : settings_(std::move(settings)), options_(std::move(options)) {}

Mapping::~Mapping() = default;

std::unique_ptr<Mapper> Mapping::compile() const {
  if (settings_.templateText.empty()) return mapping::makeContextMapper(settings_, options_);
  auto mapper = mapping::makeTemplateMapper(settings_, options_);
  requireColumns(*mapper);
  return mapper;
}

std::unique_ptr<Mapper> Mapping::compileAsPart() const {
  try {
    return compile();
  } catch (const InputError& error) {
    const auto [line, column] = error.position();
    const std::string place = settings_.templateText.empty() ? "in the context: "
                              : line == 0                    ? ""
                                          : fmt::format("on line {}, column {} of the template: ", line, column);
    throw InputError(place + error.what(), {}, error.excerpt());
  }
}

void Mapping::giveBack(std::unique_ptr<Mapper> mapper) const {
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(mapper));
}

void Mapping::check() const {
  giveBack(compile());
}

void Mapping::checkAsPart() const {
  giveBack(compileAsPart());
}

Statements Mapping::read(std::string bytes, const ReadOptions& options, const MappedInput& input) const {
  if (options.syntax) return readRdf(std::move(bytes), options);
  TextInput text(std::move(bytes), options.charset);
  const Shape shape = shapeOf(text, input);
  if (shape == Shape::Rdf) return readRdfInput(text, options);
  BlockBuilder blocks;
  mapping::ElementWriter output(blocks, input.maxBytes);
  const Loan mapper(*this, input.topic);
  readRecords(shape, text, options, *mapper, output);
  finishBlock(*mapper, output);
  return blocks.take();
}

void Mapping::readBlocks(const ByteSource& source, const ReadOptions& options, const MappedInput& input,
                         const std::function<void(Statements&&)>& sink) const {
  if (options.syntax) return readRdfBlocks(source, options, sink);
  BlockBuilder blocks;
  mapping::ElementWriter output(blocks, input.maxBytes);
  const Loan mapper(*this, input.topic);
  const auto handOver = [&] {
    finishBlock(*mapper, output);
    if (!blocks.empty()) sink(blocks.take());
  };
  TextInput text(source, options.charset, handOver);
  if (const Shape shape = shapeOf(text, input); shape == Shape::Rdf) {
    readRdfInput(text, options, blocks);
  } else {
    readRecords(shape, text, options, *mapper, output);
  }
  handOver();
}

bool isCsvMediaType(std::string_view mediaType) {
  // Browsers on Windows give the last one to a .csv file.
  return mediaType == "text/csv" || mediaType == "application/csv" || mediaType == "text/tab-separated-values" ||
         mediaType == "application/vnd.ms-excel";
}

bool isCsvFileName(std::string_view name) {
  const std::string lower = asciiLowerCase(name);
  std::string_view plain = lower;
  if (plain.ends_with(".gz")) plain.remove_suffix(3);
  return plain.ends_with(".csv") || plain.ends_with(".tsv");
}

}  // namespace weir
