#include "server/commands/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "engine/report/terminal_text.hpp"
#include "grammar/parse.hpp"
#include "server/commands/files/query_file.hpp"
#include "server/commands/files/standard_output.hpp"
#include "server/commands/run/feeder.hpp"
#include "server/commands/run/huge_pages.hpp"
#include "server/commands/run/outreach.hpp"

namespace weir {
namespace {

Format chooseFormat(const std::string& name, const ast::Query& query) {
  const Delivery delivery = hasWindows(query) ? Delivery::Continuous : Delivery::OneShot;
  const std::span<const Format> formats = formatsFor(resultKindOf(query), delivery);
  std::vector<std::string_view> names;
  for (const Format format : formats) {
    if (name.empty() ? format == Format::Table && standardOutputIsTerminal() : name == nameOf(format)) return format;
    names.push_back(nameOf(format));
  }
  if (name.empty()) return formats.front();
  throw UsageError(fmt::format("--format: '{}' does not fit this query; choose from {}", name, fmt::join(names, ", ")));
}

void loadGraph(Engine& engine, const GraphSource& graph, const ReadOptions& reading, Progress& progress) {
  InputFile file(graph.path);
  progress.begin("loading " + file.name());
  bool first = true;
  bool empty = true;
  const auto load = [&](Statements&& block) {
    for (const std::string& warning : block.warnings) progress.warn(file.name(), warning);
    empty = empty && block.list.empty();
    engine.loadBlock(graph.target, block, std::exchange(first, false));
    if (progress.isShown()) progress.noteShare(file.shareRead());
  };
  inFile(file.name(), [&] {
    if (file.isSmall()) return load(readRdf(file.readAll(), file.rdfOptions(reading)));
    readRdfBlocks([&](std::span<char> buffer) { return file.read(buffer); }, file.rdfOptions(reading), load);
  });
  if (empty) progress.warn(file.name(), "there are no triples in it");
}

void answerOnce(Engine& engine, const QueryFile& file, Format format, const RemoteAnswers& answers,
                Progress& progress) {
  progress.aside([&] { file.print(file.query.warnings); });
  progress.begin("answering");
  std::vector<ast::Warning> warnings;
  std::string text;
  try {
    file.locate([&] { writeAnswer(text, engine.answer(file.query, wallClock(), &warnings, &answers), format); });
  } catch (const LimitError& error) {
    throw FileError(file.name, InputError(error.what()));
  }
  progress.aside([&] { file.print(std::span(warnings).subspan(file.query.warnings.size())); });
  progress.print(text);
}

std::string queryName(const RunFlags& flags, const ast::Query& query, const Sources& sources) {
  if (query.registration) return query.registration->name;
  std::string name = flags.query == "-" ? "query" : printable(std::filesystem::path(flags.query).stem().string());
  // Graph reports are published under the query's name, which an input stream may have taken.
  while (resultKindOf(query) == ResultKind::Graph && std::ranges::count(sources.streams, name, &StreamSource::name)) {
    name += "-results";
  }
  return name;
}

/// Returns the query's name.
std::string registerQuery(Engine& engine, const RunFlags& flags, const QueryFile& file, const Sources& sources,
                          const RemoteAnswers& answers, Progress& progress) {
  progress.begin("starting the query");
  for (const StreamSource& stream : sources.streams) engine.configureStream(stream.name, [](auto&) {}, wallClock());
  const QueryRequest request{.name = queryName(flags, file.query, sources), .text = file.text, .query = file.query};
  try {
    const QueryStatus status = engine.registerQuery(request, wallClock(), &answers).status;
    requireSameStreams(sources.streams, status.streams);
    progress.aside([&] { file.print(status.warnings); });
    return status.name;
  } catch (const InputError& error) {
    throw file.located(error);
  }
}

bool readsTypedInput(const Sources& sources) {
  const auto isTyped = [](const StreamSource& stream) { return std::ranges::any_of(stream.paths, isTypedInput); };
  return std::ranges::any_of(sources.streams, isTyped) ||
         std::ranges::any_of(sources.graphs, isTypedInput, &GraphSource::path);
}

EngineOptions engineOptionsOf(const RunFlags& flags) {
  EngineOptions options{.retainedBytes = 0, .tiesByStream = true};
  options.streamDefaults.maxAhead.reset();
  if (!flags.lateness.empty()) options.streamDefaults.lateness = parseFlag("--lateness", flags.lateness, parseDuration);
  if (!flags.until.empty()) options.horizon = parseFlag("--until", flags.until, parseInstant);
  return options;
}

/// Only Tequila need not end, so SPARQL has no limit unless one is asked for.
EngineLimits limitsOf(const RunFlags& flags, const ast::Query& query) {
  config::Settings settings;
  assignSetting(settings, "max-steps", flags.maxSteps);
  assignSetting(settings, "max-query-memory", flags.maxQueryMemory);
  const bool limitsMemory = query.program || !flags.maxQueryMemory.empty();
  return {.queryBytes = limitsMemory ? settings.maxQueryMemory : EngineLimits::none, .steps = settings.maxSteps};
}

}  // namespace

void runQuery(const RunFlags& flags) {
  useHugePages();
  requireValidBase(flags.base);
  Outreach outreach(flags);
  const ReadOptions& reading = outreach.reading();
  EngineOptions options = engineOptionsOf(flags);
  const QueryFile file = readQueryFile(flags.query, {flags.base, flags.language, flags.library});
  options.limits = limitsOf(flags, file.query);
  const FlagNames names(file.query.base, file.text);
  const Sources sources = sourcesOf(flags, names);
  const Format format = chooseFormat(flags.format, file.query);
  if (!hasWindows(file.query)) requireSameStreams(sources.streams, {});

  Progress progress(!flags.noProgress && !readsTypedInput(sources));
  ReportPrinter printer(file.name, format, progress);
  options.streamDefaults.timePredicate = names.timePredicate(flags.timePredicate);
  options.checkpoint = [&printer] { printer.check(); };
  Engine engine(options, printer);
  for (const GraphSource& graph : sources.graphs) loadGraph(engine, graph, reading, progress);
  if (!hasWindows(file.query)) return answerOnce(engine, file, format, outreach.answers(), progress);

  const std::string query = registerQuery(engine, flags, file, sources, outreach.answers(), progress);
  try {
    Feeder(engine, printer, progress, sources.streams, {reading, options.streamDefaults.timePredicate, options.horizon})
        .run(query);
  } catch (const std::exception&) {
    printer.flush();  // The reports before a fault deep in a large file are right.
    throw;
  }
  printer.finish();
}

}  // namespace weir
