// Maps JSON objects by a JSON-LD context, which is processed once.

#include "engine/json/fault.hpp"
#include "engine/json/parser.hpp"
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
        keepsRelativeIris_(options.base.empty()) {
    if (!settings.time.empty()) fields().add(settings.time, settings.needsTime);
  }

  void map(const Record& record, ElementWriter& output) override {
    spellings().noteLine(record.line);
    const Field time = record.fields.empty() ? Field() : record.fields.front();
    output.begin(record.line, timeIn(time));
    jsonld::Expander expander(record.object->contexts, record.object->origin, output.warnings());
    jsonld::Emitter(output.blocks(), output.terms(), output.warnings(), keepsRelativeIris_)
        .emitDefaultGraph(expander.expandRecord(record.object->value, context_, time.source));
    output.end();
  }

private:
  jsonld::ContextPointer context_;
  bool keepsRelativeIris_;
};

}  // namespace

std::unique_ptr<Mapper> makeContextMapper(const Settings& settings, const ReadOptions& options) {
  return std::make_unique<ContextMapper>(settings, options);
}

}  // namespace weir::mapping
