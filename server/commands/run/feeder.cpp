#include "server/commands/run/feeder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "server/commands/files/diagnostics.hpp"
#include "server/commands/files/mapping_file.hpp"

namespace weir {
namespace {

constexpr std::chrono::milliseconds tickInterval{10};
constexpr std::string_view noElements = "there are no elements in it";

InputError withAdvice(const InputError& error) {
  if (!std::string_view(error.what()).starts_with("late element")) return error;
  return InputError(fmt::format("{}; a pipe or a file over {} MiB must be in time order: sort it, or allow more "
                                "disorder with --lateness",
                                error.what(), wholeFileLimit >> 20),
                    error.position());
}

Duration distance(Instant earliest, Instant latest) {
  Duration::rep nanoseconds = 0;
  const bool overflow =
      __builtin_sub_overflow(latest.time_since_epoch().count(), earliest.time_since_epoch().count(), &nanoseconds);
  return overflow ? Duration::max() : Duration(nanoseconds);
}

}  // namespace

Instant wallClock() {
  return std::chrono::system_clock::now();
}

Feeder::Feeder(Engine& engine, ReportPrinter& printer, Progress& progress, std::span<const StreamSource> sources,
               FeederOptions options)
    : engine_(engine), printer_(printer), progress_(progress), options_(std::move(options)) {
  for (const StreamSource& source : sources) {
    Stream& stream = streams_.emplace_back(Stream{.name = source.name});
    stream.reading = {options_.reading, readMappingFile(source.mappingPath, options_.reading), &progress_};
    std::vector<InputFile> files(source.paths.begin(), source.paths.end());
    const auto large = std::ranges::find_if_not(files, &InputFile::isSmall);
    if (large == files.end()) {
      readSmallFiles(stream, files);
    } else if (files.size() == 1) {
      stream.reader = std::make_unique<ReadAhead>(std::move(*large), stream.reading, bell_);
    } else {
      throw UsageError(fmt::format(
          "--stream: {} is a pipe or over {} MiB, so it must be the only file of <{}>; join the files with cat",
          large->name(), wholeFileLimit >> 20, source.name));
    }
  }
}

void Feeder::readSmallFiles(Stream& stream, std::span<InputFile> files) {
  Instant earliest = Instant::max();
  Instant latest = Instant::min();
  for (InputFile& file : files) {
    progress_.begin("reading " + file.name());
    MessagePointer message = readMessage(file, stream.reading);
    if (message->elements.empty()) {
      progress_.warn(file.name(), noElements);
      continue;
    }
    const std::vector<Instant> times = elementTimes(file.name(), *message, options_.timePredicate);
    chooseClock(stream, file.name(), !times.empty());
    for (const Instant time : times) {
      earliest = std::min(earliest, time);
      latest = std::max(latest, time);
    }
    stream.smallFiles.emplace_back(file.name(), std::move(message));
  }
  if (stream.clock != Clock::Event) return;
  smallFilesStart_ = std::min(smallFilesStart_, earliest);
  smallFilesEnd_ = std::max(smallFilesEnd_, latest);
  // With a lateness that spans them all, the stream's buffer merges the files into time order.
  const Duration lateness = stream.smallFiles.size() > 1 ? distance(earliest, latest) : Duration::zero();
  engine_.configureStream(stream.name, [&](StreamSettings& settings) { settings.lateness = lateness; }, wallClock());
}

void Feeder::chooseClock(Stream& stream, const std::string& file, bool timed) {
  const Clock clock = timed ? Clock::Event : Clock::Arrival;
  if (stream.clock == clock) return;
  if (stream.clock) throw FileError(file, InputError("some files of this stream have times, and others have none"));
  if (!timed) progress_.warn(file, describeMissingTimes(options_.timePredicate) + ", so they get the time of arrival");
  stream.clock = clock;
  engine_.configureStream(stream.name, [&](StreamSettings& settings) { settings.clock = clock; }, wallClock());
}

void Feeder::run(const std::string& query) {
  const auto isReading = [](const Stream& stream) { return stream.reader != nullptr; };
  progress_.begin("running");
  if (std::ranges::none_of(streams_, isReading)) {
    progress_.noteSpan(smallFilesStart_, options_.until.value_or(smallFilesEnd_));
  }
  const Instant start = wallClock();  // Files without times all arrive at once.
  for (Stream& stream : streams_) {
    for (const auto& [file, message] : std::exchange(stream.smallFiles, {})) feed(stream, file, message, start);
  }
  while (std::ranges::any_of(streams_, isReading)) {
    if (latest_) completeFinished(*latest_);
    if (!feedNextBlock()) {
      printer_.flush();
      bell_.wait(tickInterval);
    }
    if (progress_.isShown()) noteShareRead();
    engine_.tick(wallClock());
    printer_.check();
  }
  if (options_.until || latest_) {
    completeFinished(options_.until ? *options_.until : engine_.closingAfter(query, *latest_));
  }
}

void Feeder::feed(Stream& stream, const std::string& file, const MessagePointer& message, Instant now) {
  try {
    const FeedResult result = engine_.feed(stream.name, message, {.blockOfDocument = stream.reader != nullptr}, now);
    stream.progress = result.progress.value_or(stream.progress);
    progress_.noteElements(elements_ += result.elements);
  } catch (const InputError& error) {
    throw FileError(file, withAdvice(error));
  }
  printer_.check();
  latest_ = std::max(latest_, engine_.streamStatus(stream.name).latest);
}

/// Feeds a stream that holds the query back, or one whose elements are stamped as they come. False if none is ready.
bool Feeder::feedNextBlock() {
  Instant least = Instant::max();
  for (const Stream& stream : streams_) {
    if (stream.reader && stream.clock != Clock::Arrival) least = std::min(least, stream.progress);
  }
  bool fed = false;
  for (Stream& stream : streams_) {
    if (stream.reader && (stream.clock == Clock::Arrival || stream.progress == least)) fed |= feedBlock(stream);
  }
  return fed;
}

bool Feeder::feedBlock(Stream& stream) {
  const Instant progress = stream.clock == Clock::Arrival ? wallClock() : stream.progress;
  if (stream.reader->exhausted() || (options_.until && progress >= *options_.until)) {
    if (!stream.clock && stream.reader->exhausted()) progress_.warn(stream.reader->fileName(), noElements);
    stream.reader.reset();
    return true;
  }
  const MessagePointer message = stream.reader->take();
  if (!message) return false;
  const std::string& file = stream.reader->fileName();
  if (!stream.clock && !message->elements.empty()) {
    chooseClock(stream, file, !elementTimes(file, *message, options_.timePredicate).empty());
  }
  feed(stream, file, message, wallClock());
  return true;
}

/// The streams go in step, so the file that is least far tells the most.
void Feeder::noteShareRead() {
  std::optional<double> least;
  for (const Stream& stream : streams_) {
    const std::optional<double> share = stream.reader ? stream.reader->shareRead() : std::nullopt;
    if (share && (!least || *share < *least)) least = share;
  }
  if (least) progress_.noteShare(least);
}

void Feeder::completeFinished(Instant through) {
  for (Stream& stream : streams_) {
    if (stream.reader || stream.progress >= through) continue;
    engine_.complete(stream.name, through, wallClock());
    stream.progress = through;
    printer_.check();
  }
}

}  // namespace weir
