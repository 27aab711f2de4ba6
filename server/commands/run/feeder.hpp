#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "server/commands/run/read_ahead.hpp"
#include "server/commands/run/report_printer.hpp"
#include "server/commands/run/sources.hpp"

namespace weir {

struct FeederOptions {
  ReadOptions reading;
  std::string timePredicate;
  std::optional<Instant> until;
};

Instant wallClock();

/// Feeds files to the engine's streams, in step, so that no stream piles up while the query waits for another.
class Feeder {
public:
  /// Reads all small files, and so finds their faults before anything is fed. The streams must exist.
  Feeder(Engine& engine, ReportPrinter& printer, Progress& progress, std::span<const StreamSource> sources,
         FeederOptions options);

  /// Feeds everything, and declares the streams complete through the query's end.
  void run(const std::string& query);

private:
  struct Stream {
    std::string name;
    StreamReading reading;
    std::vector<std::pair<std::string, MessagePointer>> smallFiles;
    std::unique_ptr<ReadAhead> reader;  ///< Of a large file or a pipe, while there is more to feed.
    std::optional<Clock> clock;
    Instant progress = Instant::min();
  };

  void readSmallFiles(Stream& stream, std::span<InputFile> files);
  void chooseClock(Stream& stream, const std::string& file, bool timed);
  void feed(Stream& stream, const std::string& file, const MessagePointer& message, Instant now);
  bool feedNextBlock();
  bool feedBlock(Stream& stream);
  void completeFinished(Instant through);
  void noteShareRead();

  Engine& engine_;
  ReportPrinter& printer_;
  Progress& progress_;
  FeederOptions options_;
  Doorbell bell_;
  std::vector<Stream> streams_;
  std::optional<Instant> latest_;  ///< Of all elements so far.
  std::uint64_t elements_ = 0;
  Instant smallFilesStart_ = Instant::max();
  Instant smallFilesEnd_ = Instant::min();
};

}  // namespace weir
