#include "server/mapping/mappings.hpp"

#include "engine/mapping/mapping.hpp"
#include "server/mapping/kept_contexts.hpp"
#include "server/routes/stream_edit.hpp"
#include "server/runtime/clock.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {
namespace {

constexpr const char* section = "mappings";
constexpr const char* sectionOfContexts = "contexts of mappings";

/// Runs `work`, and puts the declaration's place to an error.
template <typename Work>
void inDeclaration(const config::Declaration& declaration, const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    const std::string excerpt = error.excerpt();
    throw std::runtime_error(declaration.place + ": " + error.what() + (excerpt.empty() ? "" : '\n' + excerpt));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(declaration.place + ": " + error.what());
  }
}

}  // namespace

Mappings::Mappings(Services& services) : services_(services) {
  services.registry.whenRolledBack([this] { applyDeclarations(); });
}

Registry::Text Mappings::textOf(const std::string& stream) const {
  return services_.registry.find(section, stream);
}

std::shared_ptr<const Mapping> Mappings::of(const std::string& stream) {
  if (!textOf(stream)) return nullptr;
  const std::lock_guard lock(mutex_);  // With it, the text and its contexts are of one change.
  const Registry::Text text = textOf(stream);
  if (!text) return nullptr;
  Compiled& compiled = compiled_[stream];
  if (compiled.text != text) compiled = {text, read(*text, *std::make_shared<KeptContexts>(savedContextsOf(stream)))};
  return compiled.mapping;
}

std::string Mappings::savedContextsOf(const std::string& stream) const {
  const Registry::Text saved = services_.registry.find(sectionOfContexts, stream);
  return saved ? *saved : std::string();
}

std::shared_ptr<const Mapping> Mappings::read(std::string_view text, KeptContexts& contexts) const {
  const ReadOptions options{.maxDepth = services_.settings.maxDepth,
                            .jsonLdContexts = contexts.over(*services_.jsonLdContexts)};
  return std::make_shared<const Mapping>(mapping::readSettings(text), options);
}

/// A context whose server is down must not keep this one from starting.
Mappings::Change Mappings::prepare(const config::Declaration& declaration) const {
  try {
    return prepare(declaration.json);
  } catch (const InputError& error) {
    const std::string saved = savedContextsOf(declaration.name);
    if (saved.empty()) throw;
    Change change = prepare(declaration.json, saved);
    services_.log.warning(declaration.place + ": " + error.what() + "; the saved copy is used");
    return change;
  }
}

Mappings::Change Mappings::prepare(std::string_view settings, std::string_view contexts) const {
  StreamEdit edit = readStreamEdit(settings, services_.readers);
  Change change{std::move(edit.settings), edit.mapping.has_value(), edit.mapping.value_or("")};
  if (change.text.empty()) return change;
  try {
    const auto kept = std::make_shared<KeptContexts>(contexts);
    change.mapping = read(change.text, *kept);
    change.mapping->checkAsPart();
    change.contexts = kept->toJson();
  } catch (const InputError& error) {
    throw InputError(std::string("the setting 'mapping': ") + error.what(), {}, error.excerpt());
  }
  return change;
}

bool Mappings::apply(Engine& engine, const std::string& stream, const Change& change) {
  const bool isNew = engine.configureStream(stream, change.edit, wallClock());
  if (change.mapping) {
    const std::lock_guard lock(mutex_);
    services_.registry.put(section, stream, change.text);
    services_.registry.erase(sectionOfContexts, stream);
    if (!change.contexts.empty()) services_.registry.put(sectionOfContexts, stream, change.contexts);
    compiled_[stream] = {textOf(stream), change.mapping};
  } else if (change.setsMapping) {
    forget(stream);
  }
  return isNew;
}

void Mappings::forget(const std::string& stream) {
  const std::lock_guard lock(mutex_);
  services_.registry.erase(section, stream);
  services_.registry.erase(sectionOfContexts, stream);
  compiled_.erase(stream);
}

void Mappings::start() {
  for (const config::Declaration& declaration : services_.settings.declarations) {
    if (declaration.section != "streams") continue;
    inDeclaration(declaration, [&] { unsaved_.emplace_back(&declaration, prepare(declaration)); });
  }
  applyDeclarations();
  hasStarted_ = true;
  if (!unsaved_.empty()) noteDeclarationsSaved().start([](bool) {}, [](const std::exception_ptr&) {});
}

/// If their first commit fails, they are applied after each undoing, and go with the next commit that succeeds.
void Mappings::applyDeclarations() {
  for (const auto& entry : unsaved_) {
    inDeclaration(*entry.first, [&] { apply(services_.journal->engine(), entry.first->name, entry.second); });
  }
}

Task<bool> Mappings::noteDeclarationsSaved() {
  co_await services_.journal->saved();
  unsaved_.clear();
  co_return true;
}

}  // namespace weir::server
