#include <fmt/core.h>

#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/routes/bodies.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

constexpr std::size_t longestKey = 255;

/// A message, or why there is none. The error waits its turn, behind earlier messages and the idempotency check.
struct Parsed {
  std::shared_ptr<const Message> message;
  std::exception_ptr error;

  /// What it weighs in the engine's queue.
  [[nodiscard]] std::size_t bytes() const {
    if (!message) return 0;
    return sizeof(Message) + message->statements.storageBytes + message->statements.list.size() * sizeof(Statement);
  }
};

Parsed parse(std::string bytes, const ReadOptions& options) {
  try {
    return {std::make_shared<const Message>(makeMessage(readRdf(std::move(bytes), options)))};
  } catch (const std::exception&) {
    return {nullptr, std::current_exception()};
  }
}

std::string describeLate(const FeedResult& result) {
  std::string text = fmt::format("{} late element{}", result.late, result.late == 1 ? "" : "s");
  if (result.earliestLate)
    text += (result.late == 1 ? ", at " : ", the earliest at ") + formatInstant(*result.earliestLate);
  if (result.progress) text += "; the stream is complete through " + formatInstant(*result.progress);
  return text;
}

FeedResult feed(Services& services, Engine& engine, const std::string& stream, const Parsed& parsed,
                const FeedOptions& options) {
  if (parsed.error) std::rethrow_exception(parsed.error);
  const FeedResult result = engine.feed(stream, parsed.message, options, wallClock());
  services.logs.collectElements(engine);
  if (result.late != 0) services.log.warning("stream " + quote(stream) + ": " + describeLate(result));
  for (const std::string& warning : parsed.message->statements.warnings) {
    services.log.warning("stream " + quote(stream) + ": " + warning);
  }
  return result;
}

bool allLate(const FeedResult& result) {
  return result.late != 0 && result.elements == 0;
}

Problem lateProblem(const FeedResult& result) {
  return {Status::Conflict,
          "nothing was accepted: " + describeLate(result) + ". The stream's setting 'lateness' allows for disorder",
          {},
          {{"elements", 0}, {"triples", 0}, {"late", result.late}}};
}

std::string countsOf(const FeedResult& result, std::optional<std::uint64_t> message = {}) {
  return fmt::format(R"({{"elements":{},"triples":{},"late":{}{}}})", result.elements, result.triples, result.late,
                     message ? fmt::format(R"(,"message":{})", *message) : "");
}

std::optional<std::string> idempotencyKeyOf(const Request& request) {
  auto key = request.header("idempotency-key");
  if (key && (key->empty() || key->size() > longestKey)) {
    throw InputError(fmt::format("an Idempotency-Key must have from 1 to {} bytes", longestKey));
  }
  return key;
}

/// Feeds a WebSocket's messages. Those that arrive during one trip to the engine make the next trip together.
class StreamInput : public Inflow, public std::enable_shared_from_this<StreamInput> {
public:
  StreamInput(Services& services, std::string stream, bool acknowledge)
      : services_(services), stream_(std::move(stream)), acknowledge_(acknowledge) {}

  Task<std::vector<std::string>> receive(std::vector<std::string> messages) override {
    const auto self = shared_from_this();  // The connection may go first.
    co_await services_.workers.enter();
    ReadOptions options;
    options.maxDepth = services_.settings.maxDepth;
    options.jsonLdContexts = services_.jsonLdContexts;
    std::vector<Parsed> batch;
    std::size_t bytes = 0;
    for (std::string& message : messages) bytes += batch.emplace_back(parse(std::move(message), options)).bytes();

    Engine& engine = co_await services_.engine.enterWith(bytes);
    std::vector<std::string> answers;
    for (const Parsed& parsed : batch) {
      if (auto answer = self->feedOne(engine, parsed)) answers.push_back(std::move(*answer));
    }
    co_return answers;
  }

private:
  std::optional<std::string> feedOne(Engine& engine, const Parsed& parsed) {
    // When not every message is answered, an answer must say which one it is about.
    const auto number = acknowledge_ ? std::nullopt : std::optional(++received_);
    Problem problem;
    try {
      const FeedResult result = feed(services_, engine, stream_, parsed, {});
      if (!acknowledge_ && result.late == 0) return std::nullopt;
      if (!allLate(result)) return countsOf(result, number);
      problem = lateProblem(result);
    } catch (const std::exception&) {
      problem = problemOf(std::current_exception());
    }
    if (problem.status == Status::InternalError)
      services_.log.error("stream " + quote(stream_) + ": " + problem.detail);
    if (number) problem.numbers.emplace_back("message", *number);
    return toJson(problem);
  }

  Services& services_;
  std::string stream_;
  bool acknowledge_;
  std::uint64_t received_ = 0;
};

}  // namespace

Task<Response> feedStream(Services& services, Call& call) {
  FeedOptions options;
  options.time = call.parameters.instant("time");
  const auto key = idempotencyKeyOf(call.request);
  const ReadOptions readOptions = readOptionsOf(call, services);

  co_await services.workers.enter();
  const Parsed parsed = parse(std::move(call.request.body), readOptions);

  Engine& engine = co_await services.engine.enterWith(parsed.bytes());
  auto result = key ? services.keys.recall(call.name, *key) : std::nullopt;
  if (!result) result = feed(services, engine, call.name, parsed, options);
  if (key) services.keys.remember(call.name, *key, *result);
  if (allLate(*result)) co_return problemResponse(lateProblem(*result));
  co_return jsonResponse(countsOf(*result));
}

Task<Response> openInput(Services& services, Call& call) {
  const bool acknowledge = call.parameters.flag("ack");
  Response response;
  if (call.request.webSocket) {
    response.inflow = std::make_shared<StreamInput>(services, call.name, acknowledge);
  } else {
    response =
        problemResponse({Status::UpgradeRequired, "this is a WebSocket; plain requests POST to /streams/{name}"});
    response.headers.push_back({"Upgrade", "websocket"});
  }
  co_return response;
}

}  // namespace weir::server
