// Maps JSON objects by a JSON-LD context, which is processed once.

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
#include "engine/mapping/flat_objects.hpp"
#include "engine/mapping/mapper.hpp"
#include "engine/rdf/json/emitter.hpp"
#include "engine/rdf/json/expander.hpp"

namespace weir::mapping {
namespace {

jsonld::ContextPointer processContext(std::string_view text, const ReadOptions& options) {
  try {
    const auto origin = std::make_shared<const jsonld::Origin>(
        jsonld::Origin{options.base, json::Parser(text, options.maxDepth).next()});
    const json::Value& root = origin->document.root();
    const json::Value* wrapped = root.find("@context");  // A context's whole file may have been pasted.
    jsonld::ContextProcessor contexts(options.base, options.jsonLdContexts.get(), text.size());
    return contexts.applyEmbedded(contexts.initial(), wrapped != nullptr ? *wrapped : root, origin);
  } catch (const json::Fault& fault) {
    throw fault.locatedIn(text);
  }
}

class ContextMapper final : public Mapper {
public:
  ContextMapper(const Settings& settings, const ReadOptions& options)
      : Mapper(settings),
        context_(processContext(settings.context, options)),
        flatObjects_(context_),
        keepsRelativeIris_(options.base.empty()) {
    if (!settings.time.empty()) fields().add(settings.time, settings.needsTime);
  }

  void startDocument(std::string_view topic) override {
    Mapper::startDocument(topic);
    flatObjects_.startDocument();
  }

  void map(const Record& record, ElementWriter& output) override {
    spellings().noteLine(record.line);
    const Field time = record.fields.empty() ? Field() : record.fields.front();
    output.begin(record.line, timeIn(time));
    const auto& [object, origin, contexts] = *record.object;
    jsonld::Emitter emitter(output.blocks(), output.terms(), output.warnings(), keepsRelativeIris_);
    if (!flatObjects_.emit(object, time.source, emitter, output)) {
      jsonld::Expander expander(contexts, origin, output.warnings());
      emitter.emitDefaultGraph(expander.expandRecord(object, context_, time.source));
    }
    output.end();
  }

private:
  jsonld::ContextPointer context_;
  FlatObjects flatObjects_;
  bool keepsRelativeIris_;
};

}  // namespace

std::unique_ptr<Mapper> makeContextMapper(const Settings& settings, const ReadOptions& options) {
  return std::make_unique<ContextMapper>(settings, options);
}

}  // namespace weir::mapping
