#include <nlohmann/json.hpp>

#include "engine/rdf/encoding.hpp"
#include "grammar/input_error.hpp"
#include "server/csparql/adapter.hpp"
#include "server/http/media.hpp"
#include "server/http/text.hpp"

namespace weir::server::csparql {
namespace {

using Json = nlohmann::ordered_json;

Json describe(const std::string& stream) {
  return {{"streamIRI", stream}, {"status", "RUNNING"}};
}

bool exists(const Engine& engine, const std::string& stream) {
  try {
    return engine.streamStatus(stream).name == stream;
  } catch (const NotFoundError&) {
    return false;
  }
}

/// The body decides its syntax. The Java client sends a model as JSON in ISO-8859-1, and does not say so.
std::string contentTypeToRead(const Request& request) {
  const ContentType type = contentTypeOf(request);
  if (!type.charset.empty()) return "text/plain; charset=" + type.charset;
  try {
    if (type.mediaType == "application/json") decodeText(request.body);
    return "text/plain";
  } catch (const InputError&) {
    return "text/plain; charset=ISO-8859-1";
  }
}

}  // namespace

Task<Response> listStreams(Services& services, Call& /*call*/) {
  const Engine& engine = co_await services.engine.enter();
  const std::vector<StreamStatus> streams = engine.streams();
  co_await services.workers.enter();
  Json list = Json::array();
  for (const StreamStatus& stream : streams) list.push_back(describe(stream.name));
  co_return document(list);
}

Task<Response> showStream(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  co_return document(describe(engine.streamStatus(call.name).name));
}

Task<Response> createStream(Services& services, Call& call) {
  Engine& engine = co_await services.engine.enter(Purpose::Advance);
  if (exists(engine, call.name)) throw ConflictError("the stream " + quote(call.name) + " exists already");
  engine.configureStream(call.name, [](StreamSettings& settings) { settings.clock = Clock::Arrival; }, wallClock());
  co_await services.journal->saved();
  co_return message("the stream " + quote(call.name) + " is registered");
}

Task<Response> deleteStream(Services& services, Call& call) {
  Finishing<Response> deleting(forward(server::deleteStream, services, innerCall(call)));
  co_await deleting;
  co_return message("the stream " + quote(call.name) + " is unregistered");
}

Task<Response> feedStream(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  const bool isOnEventTime = engine.streamStatus(call.name).settings.clock == Clock::Event;
  co_await services.workers.enter();
  std::string type = contentTypeToRead(call.request);
  const std::string time = isOnEventTime ? "time=" + formatInstant(wallClock()) : "";
  Finishing<Response> feeding(
      forward(server::feedStream, services, innerCall(call, std::move(type), std::move(call.request.body), time)));
  co_await feeding;
  co_return message("the stream " + quote(call.name) + " is fed");
}

}  // namespace weir::server::csparql
