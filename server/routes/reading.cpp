// A query's results and a stream's elements, each as a plain response, an event stream or a WebSocket.

#include <fmt/core.h>

#include "server/http/media.hpp"
#include "server/http/text.hpp"
#include "server/results/series.hpp"
#include "server/results/subscription.hpp"
#include "server/routes/formats.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

constexpr std::string_view eventStream = "text/event-stream";

struct Reading {
  bool follows = false;
  bool reconnects = false;  ///< `after` is a number that the server once sent.
  std::optional<std::uint64_t> after;
  std::size_t limit = ReportLog::unlimited;
  Format format = Format::Json;
};

Reading readingOf(const Call& call, ResultKind kind) {
  Reading reading;
  reading.follows = call.request.webSocket || Accept(call.request).names(eventStream);
  reading.after = call.parameters.number("after");
  reading.reconnects = call.isStale;  // Another node may have sent it.
  const auto offered = formatsFor(kind, Delivery::Continuous);
  if (!reading.follows) {
    reading.limit = call.parameters.number("limit").value_or(ReportLog::unlimited);
    reading.format = negotiateFormat(call, offered, Delivery::Continuous);
    return reading;
  }
  if (call.parameters.has("limit")) throw InputError("the parameter 'limit' is for plain requests, not subscriptions");
  reading.format = namedFormat(call, offered).value_or(offered.front());
  // It overrides `after`, because a browser reconnects with its first URL.
  if (const auto lastSeen = call.request.header("last-event-id"); lastSeen && !lastSeen->empty()) {
    reading.after = readNumber(*lastSeen, "Last-Event-ID");
    reading.reconnects = true;
  }
  return reading;
}

void requireRetained(const Reading& reading, ReportLog::Extent extent) {
  if (!reading.after) return;
  if (*reading.after < extent.dropped) {
    throw GoneError(fmt::format("reports {0} to {1} are no longer retained; resume with after={1}", *reading.after + 1,
                                extent.dropped));
  }
  // Waiting for that number to come round again would skip everything up to it in silence.
  if (reading.reconnects && *reading.after > extent.last) {
    throw GoneError(fmt::format("Last-Event-ID is {}, but the numbers have started again and reached {}",
                                *reading.after, extent.last));
  }
}

/// The position is fixed here, before the client can know that it has subscribed.
Response follow(Services& services, std::shared_ptr<ReportLog> log, const Reading& reading) {
  const ReportLog::Extent extent = log->extent();
  requireRetained(reading, extent);
  Response response = makeResponse(Status::Ok, eventStream, {});
  response.headers.push_back({"Cache-Control", "no-cache"});
  response.headers.push_back({"X-Accel-Buffering", "no"});  // Or nginx holds events back.
  response.outflow = subscribe(std::move(log), reading.after.value_or(extent.last), reading.format, services.writers);
  return response;
}

Response readPlainly(const ReportLog& log, const Reading& reading) {
  const ReportLog::Slice slice = log.read(reading.after.value_or(0), {.count = reading.limit});
  requireRetained(reading, slice.extent);
  std::string body;
  writePreamble(body, *log.head(), reading.format);
  for (const auto& entry : slice.entries) log.write(body, *entry, reading.format);

  const std::uint64_t last = slice.entries.empty()
                                 ? std::min(reading.after.value_or(slice.extent.last), slice.extent.last)
                                 : slice.entries.back()->sequence;
  Response response = formattedResponse(reading.format, Delivery::Continuous, std::move(body));
  response.headers.push_back({"Weir-Last-Sequence", std::to_string(last)});
  return response;
}

/// Where another Weir has got to, if it is one that asks.
std::optional<SeriesPosition> resumptionOf(const Request& request) {
  const auto text = request.webSocket ? request.header(lowerCase(resumeHeader)) : std::nullopt;
  return text ? std::optional(readPosition(*text)) : std::nullopt;
}

/// Such a follower is not refused for what is gone: it starts at the oldest there is, and is told where that is.
Reading resumed(Reading reading, const SeriesPosition& reached, const std::string& series, ReportLog::Extent extent) {
  if (reached.series.empty()) {
    reading.after = std::min(reading.after.value_or(extent.last), extent.last);
  } else {
    reading.after = reached.series == series && reached.after <= extent.last ? reached.after : 0;
  }
  reading.after = std::max(*reading.after, extent.dropped);
  return reading;
}

Task<Response> resumeResults(Services& services, Call& call, SeriesPosition reached) {
  const Engine& engine = co_await services.engine.enter(Purpose::Advance);
  std::ignore = engine.queryStatus(call.name);
  std::string series = seriesPrefixOfQueries(services.registry);
  co_await services.journal->saved();
  const auto log = services.logs.ofQuery(call.name);
  series += std::to_string(services.logs.findQuery(call.name)->number);
  const Reading reading = resumed(readingOf(call, log->head()->kind), reached, series, log->extent());
  Response response = follow(services, log, reading);
  response.headers.push_back({positionHeader, formatPosition({series, *reading.after})});
  co_return response;
}

Task<Response> resumeElements(Services& services, Call& call, SeriesPosition reached) {
  const Reading asked = readingOf(call, ResultKind::Graph);
  const Engine& engine = co_await services.engine.enter(Purpose::Advance);
  const StreamStatus stream = engine.streamStatus(call.name);
  const std::string series = seriesOfStream(services.registry, call.name);
  const Reading reading = resumed(asked, reached, series, {stream.lastSequence - stream.retained, stream.lastSequence});
  Response response = follow(services, services.logs.ofStream(engine, call.name, reading.after), reading);
  response.headers.push_back({positionHeader, formatPosition({series, *reading.after})});
  co_await services.journal->saved();
  co_return response;
}

Task<Response> serveResults(Services& services, Call& call) {
  if (!services.engine.hasRecovered()) co_await services.engine.enter();
  const auto log = services.logs.ofQuery(call.name);
  const Reading reading = readingOf(call, log->head()->kind);
  if (reading.follows) co_return follow(services, log, reading);
  co_await services.workers.enter();
  co_return readPlainly(*log, reading);
}

Task<Response> serveElements(Services& services, Call& call) {
  const Reading reading = readingOf(call, ResultKind::Graph);
  const Engine& engine = co_await services.engine.enter();
  if (reading.follows) {
    Response response = follow(services, services.logs.ofStream(engine, call.name, reading.after), reading);
    co_await services.journal->published();
    co_return response;
  }

  const std::uint64_t last = engine.streamStatus(call.name).lastSequence;
  const auto elements = engine.elements(call.name, reading.after, reading.limit);
  co_await services.journal->published();
  co_await services.workers.enter();
  const std::uint64_t start = elements.empty() ? reading.after.value_or(last) : elements.front().sequence - 1;
  ReportLog snapshot(headOfStream(call.name), {}, std::min(start, last));
  snapshot.append(elements);
  co_return readPlainly(snapshot, reading);
}

}  // namespace

Task<Response> readResults(Services& services, Call& call) {
  const auto reached = resumptionOf(call.request);
  return reached ? resumeResults(services, call, *reached) : serveResults(services, call);
}

Task<Response> readElements(Services& services, Call& call) {
  const auto reached = resumptionOf(call.request);
  return reached ? resumeElements(services, call, *reached) : serveElements(services, call);
}

}  // namespace weir::server
