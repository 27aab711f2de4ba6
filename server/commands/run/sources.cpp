#include "server/commands/run/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "grammar/suggest.hpp"
#include "server/commands/commands.hpp"

namespace weir {
namespace {

struct NamedPath {
  std::string name;
  std::string path;
};

NamedPath split(std::string_view flag, const std::string& value, const FlagNames& names) {
  const std::size_t equals = value.rfind('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == value.size()) {
    throw UsageError(fmt::format("{} takes NAME=FILE, not '{}'", flag, value));
  }
  return {names.iri(flag, value.substr(0, equals)), value.substr(equals + 1)};
}

bool isUnnamed(const std::string& value) {
  std::error_code ignored;
  return value.find('=') == std::string::npos || std::filesystem::exists(value, ignored);
}

GraphSource graphOf(const std::string& value, const FlagNames& names) {
  if (isUnnamed(value)) return {{}, value};
  NamedPath graph = split("--graph", value, names);
  return {{GraphTarget::Kind::Named, std::move(graph.name)}, std::move(graph.path)};
}

/// One without a name is for all streams that have none of their own.
void assignMappings(const RunFlags& flags, const FlagNames& names, std::vector<StreamSource>& streams) {
  std::string general;
  for (const std::string& value : flags.mappings) {
    const NamedPath file = isUnnamed(value) ? NamedPath{"", value} : split("--mapping", value, names);
    if (file.path.empty() || file.path == "-") throw UsageError("--mapping takes the name of a file");
    const auto stream = std::ranges::find(streams, file.name, &StreamSource::name);
    if (file.name.empty() ? streams.empty() : stream == streams.end()) {
      throw UsageError(fmt::format("--mapping: no --stream goes with '{}'", value));
    }
    std::string& path = file.name.empty() ? general : stream->mappingPath;
    if (!path.empty()) throw UsageError("--mapping: a stream has one mapping; give each its own as NAME=FILE");
    path = file.path;
  }
  for (StreamSource& stream : streams) {
    if (stream.mappingPath.empty()) stream.mappingPath = general;
  }
}

void requireOneReaderOfInput(const RunFlags& flags, const Sources& sources) {
  auto readers = std::ranges::count(sources.graphs, "-", &GraphSource::path) + (flags.query == "-" ? 1 : 0);
  for (const StreamSource& stream : sources.streams) readers += std::ranges::count(stream.paths, "-");
  if (readers > 1) throw UsageError("standard input (-) can be read only once");
}

std::vector<std::string> without(std::span<const std::string> names, std::span<const std::string> others) {
  std::vector<std::string> rest(names.begin(), names.end());
  std::erase_if(rest, [&](const std::string& name) { return std::ranges::find(others, name) != others.end(); });
  return rest;
}

/// A misspelling, the end of a longer IRI, or the only one left.
std::optional<std::string> likelyMeant(const std::string& name, std::span<const std::string> candidates) {
  if (auto match = closestMatch(name, candidates)) return match;
  for (const std::string& candidate : candidates) {
    if (candidate.ends_with(name) || candidates.size() == 1) return candidate;
  }
  return std::nullopt;
}

}  // namespace

Sources sourcesOf(const RunFlags& flags, const FlagNames& names) {
  Sources sources;
  for (const std::string& value : flags.streams) {
    NamedPath file = split("--stream", value, names);
    auto stream = std::ranges::find(sources.streams, file.name, &StreamSource::name);
    if (stream == sources.streams.end()) stream = sources.streams.insert(stream, {std::move(file.name)});
    stream->paths.push_back(std::move(file.path));
  }
  assignMappings(flags, names, sources.streams);
  for (const std::string& value : flags.graphs) sources.graphs.push_back(graphOf(value, names));
  requireOneReaderOfInput(flags, sources);
  return sources;
}

void requireSameStreams(std::span<const StreamSource> given, std::span<const std::string> read) {
  std::vector<std::string> names;
  for (const StreamSource& stream : given) names.push_back(stream.name);
  const std::vector<std::string> missing = without(read, names);
  const std::vector<std::string> unread = without(names, read);
  if (!unread.empty()) {
    const auto meant = likelyMeant(unread.front(), missing);
    const std::string hint = meant          ? fmt::format("did you mean <{}>?", *meant)
                             : read.empty() ? "it has no windows, and static data goes in --graph"
                                            : fmt::format("it reads <{}>", fmt::join(read, ">, <"));
    throw UsageError(fmt::format("--stream: the query does not read <{}>; {}", unread.front(), hint));
  }
  if (!missing.empty()) {
    throw UsageError(fmt::format("the query reads the stream <{0}>; give it with --stream {0}=FILE", missing.front()));
  }
}

}  // namespace weir
