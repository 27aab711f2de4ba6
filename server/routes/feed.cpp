#include <fmt/core.h>

#include "engine/mapping/mapping.hpp"
#include "engine/report/term_text.hpp"
#include "server/http/media.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/mapping/mappings.hpp"
#include "server/routes/bodies.hpp"
#include "server/routes/content_coding.hpp"
#include "server/routes/handlers.hpp"
#include "server/routes/intake.hpp"

namespace weir::server {
namespace {

constexpr std::size_t longestKey = 255;

/// How a stream reads its messages.
struct Reader {
  ReadOptions options;
  std::shared_ptr<const Mapping> mapping;  ///< Null for none.
  std::size_t maxMessageSize = 0;
  bool isCsv = false;

  [[nodiscard]] Parsed parse(std::string bytes, std::string_view topic = {}) const {
    // A short row can stand for many triples.
    constexpr std::size_t growth = 16;
    constexpr std::size_t leastLimit = std::size_t{32} << 20;
    try {
      const MappedInput input{isCsv, topic, std::max(leastLimit, growth * maxMessageSize)};
      return {std::make_shared<const Message>(
          makeMessage(mapping ? mapping->read(std::move(bytes), options, input) : readRdf(std::move(bytes), options)))};
    } catch (const std::exception&) {
      return {nullptr, std::current_exception()};
    }
  }

  /// A WebSocket has no header that could tell of gzip.
  [[nodiscard]] Parsed unpackAndParse(std::string bytes, std::string_view topic) const {
    try {
      return parse(decompressedIfGzip(std::move(bytes), {maxMessageSize, "max-message-size"}), topic);
    } catch (const std::exception&) {
      return {nullptr, std::current_exception()};
    }
  }
};

/// Quicker than waking a parser's thread, so that the engine's thread may as well do it. Gzip could be large, and
/// JSON-LD could have a large context.
bool isQuickToParse(std::string_view message) {
  constexpr std::size_t longest = 1024;
  return message.size() <= longest && !message.empty() &&
         std::string_view("<_@P").find(message.front()) != std::string_view::npos;
}

std::string describeLate(const FeedResult& result) {
  std::string text = fmt::format("{} late element{}", result.late, result.late == 1 ? "" : "s");
  if (result.earliestLate)
    text += (result.late == 1 ? ", at " : ", the earliest at ") + formatInstant(*result.earliestLate);
  if (result.progress) text += "; the stream is complete through " + formatInstant(*result.progress);
  return text;
}

void warnOf(const InputOutcome& result, const std::string& stream, Log& log) {
  for (const FeedOutcome& outcome : result.outcomes) {
    const auto* receipt = std::get_if<FeedReceipt>(&outcome);
    if (!receipt || result.isRepeat) continue;
    if (receipt->counts.late != 0) log.repeatedWarning("stream " + quote(stream), describeLate(receipt->counts));
    for (const std::string& warning : receipt->warnings) log.repeatedWarning("stream " + quote(stream), warning);
  }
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

std::string answerOf(const FeedReceipt& receipt, std::optional<std::uint64_t> message = {}) {
  const auto& [counts, warnings] = receipt;
  std::string json =
      fmt::format(R"({{"elements":{},"triples":{},"late":{})", counts.elements, counts.triples, counts.late);
  if (message) json += fmt::format(R"(,"message":{})", *message);
  for (std::size_t n = 0; n < warnings.size(); ++n) {
    json += n == 0 ? R"(,"warnings":[)" : ",";
    report::appendQuoted(json, warnings[n]);
  }
  return json + (warnings.empty() ? "}" : "]}");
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
    Finishing<std::vector<FeedOutcome>> feeding(feedMessages(services_, stream_, std::move(messages)));
    co_await feeding;
    std::vector<std::string> answers;
    for (const FeedOutcome& outcome : feeding.take()) {
      if (auto answer = self->answerTo(outcome)) answers.push_back(std::move(*answer));
    }
    co_return answers;
  }

private:
  std::optional<std::string> answerTo(const FeedOutcome& outcome) {
    // When not every message is answered, an answer must say which one it is about.
    const auto number = acknowledge_ ? std::nullopt : std::optional(++received_);
    const auto* receipt = std::get_if<FeedReceipt>(&outcome);
    if (receipt && !acknowledge_ && receipt->counts.late == 0 && receipt->warnings.empty()) return std::nullopt;
    if (receipt && !allLate(receipt->counts)) return answerOf(*receipt, number);
    Problem problem = receipt ? lateProblem(receipt->counts) : problemOf(std::get<std::exception_ptr>(outcome));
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

Task<std::vector<FeedOutcome>> feedMessages(Services& services, std::string stream, std::vector<std::string> messages,
                                            BookmarkAfter bookmarkAfter, std::vector<std::string> topics) {
  const std::size_t limit = services.settings.maxMessageSize;
  if (!services.mappings->hasStarted()) co_await services.engine.enter();
  Reader reader{.mapping = services.mappings->of(stream), .maxMessageSize = limit};
  reader.options.maxDepth = services.settings.maxDepth;
  reader.options.jsonLdContexts = services.jsonLdContexts;
  std::vector<FeedOutcome> outcomes;
  const bool needsWorker = messages.size() != 1 || reader.mapping || !isQuickToParse(messages.front());
  for (auto next = messages.begin(); next != messages.end();) {
    const auto first = next;
    const auto input = std::make_shared<Input>(Input{.stream = stream, .isOfConnector = bookmarkAfter != nullptr});
    std::vector<Parsed>& batch = input->messages;
    std::size_t bytes = 0;
    if (needsWorker) {
      co_await services.workers.enter();
      // A few bytes of gzip can hold a message of the largest size, so a trip is limited by what it unpacks.
      while (next != messages.end() && bytes <= limit) {
        const auto number = static_cast<std::size_t>(next - messages.begin());
        const std::string_view topic = number < topics.size() ? topics[number] : std::string_view();
        bytes += batch.emplace_back(reader.unpackAndParse(std::move(*next++), topic)).bytes();
      }
    } else {
      ++next;
    }

    try {
      co_await services.engine.enter(Purpose::FeedPatiently, bytes);
      if (!needsWorker) batch.push_back(reader.parse(std::move(*first)));
      if (bookmarkAfter) input->bookmark = bookmarkAfter(outcomes.size() + batch.size());
      InputOutcome result;
      const Journal::Saving delivery = services.journal->deliver(input, result);
      co_await delivery;
      warnOf(result, stream, services.log);
      std::ranges::move(result.outcomes, std::back_inserter(outcomes));
    } catch (const Stopping&) {
      throw;
    } catch (const std::exception&) {
      if (bookmarkAfter) next = messages.end();
      outcomes.insert(outcomes.end(), static_cast<std::size_t>(next - first), std::current_exception());
    }
  }
  co_return outcomes;
}

Task<Response> feedStream(Services& services, Call& call) {
  const auto input =
      std::make_shared<Input>(Input{call.name, {}, call.parameters.instant("time"), idempotencyKeyOf(call.request)});
  if (!services.mappings->hasStarted()) co_await services.engine.enter();
  Reader reader{.mapping = services.mappings->of(call.name), .maxMessageSize = services.settings.maxMessageSize};
  reader.options = messageOptionsOf(call, services, reader.mapping != nullptr);
  reader.isCsv = reader.mapping && isCsvMediaType(contentTypeOf(call.request).mediaType);

  co_await services.workers.enter();
  const Parsed& parsed = input->messages.emplace_back(reader.parse(std::move(call.request.body)));

  co_await services.engine.enter(Purpose::Feed, parsed.bytes());
  InputOutcome result;
  const Journal::Saving delivery = services.journal->deliver(input, result);
  co_await delivery;
  warnOf(result, call.name, services.log);
  const auto* receipt = std::get_if<FeedReceipt>(&result.outcomes.front());
  if (!receipt) std::rethrow_exception(std::get<std::exception_ptr>(result.outcomes.front()));
  if (allLate(receipt->counts)) co_return problemResponse(lateProblem(receipt->counts));
  co_return jsonResponse(answerOf(*receipt));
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
