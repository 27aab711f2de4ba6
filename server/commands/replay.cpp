#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <limits>
#include <memory>

#include "config/access_values.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/context_files.hpp"
#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/flag_names.hpp"
#include "server/commands/files/mapping_file.hpp"
#include "server/commands/files/progress.hpp"
#include "server/commands/files/stream_file.hpp"
#include "server/commands/replay/paced_sender.hpp"

namespace weir {
namespace {

struct ReplayFlags {
  std::string file;
  std::string url;
  std::string speed = "1";
  std::string until;
  std::string base;
  std::string timePredicate;
  std::string mapping;
  std::vector<std::string> jsonLdContexts;
  Credentials credentials;
  bool noProgress = false;
};

double parseSpeed(std::string_view text) {
  if (text == "max") return std::numeric_limits<double>::infinity();
  double speed = 0;
  if (std::from_chars(text.begin(), text.end(), speed).ptr == text.end() && speed > 0) return speed;
  throw InputError(fmt::format("'{}' is neither a number above 0 nor max", text));
}

std::vector<StampedElement> stamp(const InputFile& file, const MessagePointer& message, const std::string& predicate) {
  const std::vector<Instant> times = elementTimes(file.name(), *message, predicate);
  if (times.size() < message->elements.size()) {
    throw FileError(file.name(), InputError(describeMissingTimes(predicate), {message->elements.front().line}));
  }
  std::vector<StampedElement> elements;
  elements.reserve(times.size());
  for (std::size_t n = 0; n < times.size(); ++n) elements.push_back({{message, &message->elements[n]}, times[n]});
  const auto timeThenPlace = [](const StampedElement& e) { return std::pair(e.time, e.element.get()); };
  if (file.isSmall()) std::ranges::sort(elements, {}, timeThenPlace);
  return elements;
}

int replay(const ReplayFlags& flags) {
  requireValidBase(flags.base);
  const ReadOptions rdf = readOptionsOfFlags(flags.base, flags.jsonLdContexts);
  Progress progress(!flags.noProgress && !isTypedInput(flags.file));
  const StreamReading reading{rdf, readMappingFile(flags.mapping, rdf), &progress};
  const double speed = parseFlag("--speed", flags.speed, parseSpeed);
  const Instant until = flags.until.empty() ? Instant::max() : parseFlag("--until", flags.until, parseInstant);
  const std::string predicate = FlagNames(flags.base).timePredicate(flags.timePredicate);
  if (!flags.credentials.token.empty() && !config::hasTokenSyntax(flags.credentials.token)) {
    throw UsageError("--token: a token has only letters, digits and -._~+/");
  }
  StreamClient client = parseFlag(
      "URL", flags.url, [&](std::string_view url) { return StreamClient(parseHttpUrl(url), flags.credentials); });
  InputFile file(flags.file);

  PacedSender sender(client, speed, file.name(), progress);
  std::uint64_t sequence = 0;
  const auto send = [&](const MessagePointer& message) {
    std::vector<StampedElement> elements = stamp(file, message, predicate);
    progress.begin("replaying");
    if (!file.isSmall()) {
      progress.noteShare(file.shareRead());
    } else if (!elements.empty()) {
      progress.noteSpan(elements.front().time, std::min(elements.back().time, until));
    }
    for (StampedElement& element : elements) {
      // These two give an unnamed element a name that no other has.
      element.sequence = ++sequence;
      element.blankScope = 1;
      if (element.time <= until) sender.send(element);
    }
    sender.flush();
  };
  progress.begin("reading " + file.name());
  if (file.isSmall()) {
    send(readMessage(file, reading));
  } else {
    readMessages(file, reading, {}, send);
  }
  if (!flags.until.empty()) client.complete(until);

  const FeedCounts& totals = sender.totals();
  progress.print(fmt::format("{} elements, {} triples, {} late\n", totals.elements, totals.triples, totals.late));
  if (totals.late == 0) return 0;
  progress.aside([] { printError("the stream was already past some elements; delete it, or give it a lateness"); });
  return 1;
}

}  // namespace

Command defineReplay(CLI::App& subcommand) {
  auto flags = std::make_shared<ReplayFlags>();
  const auto option = [&](const char* name, auto& value, const char* type, const char* help) {
    return subcommand.add_option(name, value, help)->type_name(type)->allow_extra_args(false);
  };
  subcommand.description("Feed a recorded stream to a server at its own pace, or faster");
  option("FILE", flags->file, "FILE", "The recording; - is standard input")->required();
  option("URL", flags->url, "URL", "The stream's URL, http[s]://HOST:PORT/streams/NAME")->required();
  option("--speed", flags->speed, "X", "How many times faster than recorded (default 1), or max");
  option("--until", flags->until, "TIME", "Leave out later elements, and declare the stream complete through this");
  option("--base", flags->base, "IRI", "Resolve relative IRIs against this");
  option("--time-predicate", flags->timePredicate, "IRI", "What holds an element's time, such as sosa:resultTime");
  option("--mapping", flags->mapping, "FILE", "Turns plain JSON or CSV into elements");
  option("--json-ld-context", flags->jsonLdContexts, "URL=FILE",
         "A local copy of a remote JSON-LD context, or a folder of them");
  option("--token", flags->credentials.token, "TOKEN", "A token with the role feed or admin")->envname("WEIR_TOKEN");
  option("--ca-file", flags->credentials.caFile, "FILE", "For https, trust these certificates instead of the system's");
  subcommand.add_flag("--no-progress", flags->noProgress, "Show no line of progress on a terminal");
  subcommand.footer(R"(Examples:
  weir replay gauges.trig http://127.0.0.1:8175/streams/gauges --speed 60
  zcat gauges.nq.gz | weir replay - http://127.0.0.1:8175/streams/gauges --speed max)");
  return [flags] { return replay(*flags); };
}

}  // namespace weir
