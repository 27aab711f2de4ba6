#include "engine/rdf/json/read_json.hpp"

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/rdf/json/emitter.hpp"
#include "engine/rdf/json/expander.hpp"
#include "engine/rdf/json/rdf_json.hpp"

namespace weir {
namespace {

/// Reads the documents of one text, which share the work on their contexts.
class JsonReader {
public:
  JsonReader(std::size_t textSize, const ReadOptions& options, BlockBuilder& output, TermKeeper& terms,
             jsonld::Warnings& warnings)
      : options_(options),
        output_(output),
        terms_(terms),
        warnings_(warnings),
        contexts_(options.base, options.jsonLdContexts.get(), textSize) {}

  void read(json::Document document, std::optional<JsonSyntax> syntax) {
    if (syntax ? syntax == JsonSyntax::RdfJson : looksLikeRdfJson(document.root())) {
      readRdfJson(document.root(), options_.base, terms_, output_);
    } else {
      readJsonLd(std::make_shared<const jsonld::Origin>(jsonld::Origin{options_.base, std::move(document)}));
    }
  }

private:
  void readJsonLd(const jsonld::OriginPointer& origin) {
    const json::Value& root = origin->document.root();
    if (!root.isObject() && !root.isArray()) {
      throw json::Fault(root.start(), "a JSON-LD document is an object or an array, not " + describe(root));
    }
    const std::size_t before = output_.list().size();
    jsonld::Expander expander(contexts_, origin, warnings_);
    jsonld::Emitter emitter(output_, terms_, warnings_, options_.base.empty());
    for (const json::Value& element : root.items()) emitter.emitDefaultGraph(expander.expandTop(element));
    if (output_.list().size() == before && expander.sawOnlyPlainJson()) {
      throw json::Fault(
          root.start(),
          "this is plain JSON with no @context, so it gives no triples; add one that maps its keys to IRIs, "
          "or give its stream a mapping");
    }
  }

  const ReadOptions& options_;
  BlockBuilder& output_;
  TermKeeper& terms_;
  jsonld::Warnings& warnings_;
  jsonld::ContextProcessor contexts_;
};

}  // namespace

void readJson(std::string_view text, std::optional<JsonSyntax> syntax, const ReadOptions& options,
              BlockBuilder& output) {
  JsonSeries(syntax, options, output).read(text, {1, 1});
}

void JsonSeries::read(std::string_view text, Position start) {
  try {
    json::Parser parser(text, options_.maxDepth, start.line);
    JsonReader reader(text.size(), options_, output_, terms_, warnings_);
    while (!parser.atEnd()) reader.read(parser.next(), syntax_);
    warnings_.report(output_);
  } catch (const json::Fault& fault) {
    throw fault.locatedIn(text, start);
  }
}

}  // namespace weir
