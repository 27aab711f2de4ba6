#include "server/runtime/engine_options.hpp"

namespace weir::server {

EngineOptions engineOptionsOf(const config::Settings& settings, MemoryGauge& memory) {
  constexpr std::size_t stepsPerTurn = 200'000;  // A few milliseconds.
  EngineOptions options;
  options.trimsOnlyAtTicks = true;
  options.retainedBytes = settings.retainedStreamSize;

  StreamSettings& stream = options.streamDefaults;
  if (settings.streamClock != "auto") stream.clock = settings.streamClock == "event" ? Clock::Event : Clock::Arrival;
  stream.timePredicate = settings.streamTimePredicate;
  stream.lateness = settings.streamLateness;
  stream.idle = settings.streamIdle;
  stream.maxAhead = settings.streamMaxAhead;
  stream.retention = settings.streamRetention;

  options.limits = {.streams = settings.maxStreams,
                    .queries = settings.maxQueries,
                    .rangeOverStep = settings.maxRangeOverStep,
                    .queryBytes = settings.maxQueryMemory,
                    .queryBytesInShortage = memory.limit() / 4,
                    .isShortOfMemory = [&memory] { return memory.isShort(); },
                    .oneShotTime = settings.queryTimeout,
                    .evaluationTime = settings.evaluationTimeout,
                    .steps = settings.maxSteps,
                    .stepsPerTurn = stepsPerTurn,
                    .stopwatch = []() -> Duration { return std::chrono::steady_clock::now().time_since_epoch(); }};
  return options;
}

}  // namespace weir::server
