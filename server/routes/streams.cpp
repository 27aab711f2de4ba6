#include "server/http/text.hpp"
#include "server/mapping/mappings.hpp"
#include "server/results/series.hpp"
#include "server/routes/bodies.hpp"
#include "server/routes/documents.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {
namespace {

Served<StreamStatus> served(const Services& services, StreamStatus status) {
  const std::size_t subscribers = services.logs.subscribersOfStream(status.name);
  Registry::Text mapping = services.mappings->textOf(status.name);
  return {.status = std::move(status), .subscribers = subscribers, .mapping = std::move(mapping)};
}

Response statusResponse(const Services& services, const Engine& engine, const std::string& stream) {
  return jsonResponse(toJson(served(services, engine.streamStatus(stream))));
}

}  // namespace

Task<Response> listStreams(Services& services, Call& /*call*/) {
  const Engine& engine = co_await services.engine.enter();
  std::vector<Served<StreamStatus>> streams;
  for (StreamStatus& status : engine.streams()) streams.push_back(served(services, std::move(status)));
  co_await services.workers.enter();
  co_return jsonResponse(toJson(streams));
}

Task<Response> showStream(Services& services, Call& call) {
  const Engine& engine = co_await services.engine.enter();
  co_return statusResponse(services, engine, call.name);
}

Task<Response> configureStream(Services& services, Call& call) {
  co_await services.workers.enter();
  const Mappings::Change change = services.mappings->prepare(takeJson(call.request));
  Engine& engine = co_await services.engine.enter(Purpose::Advance);
  const bool created = services.mappings->apply(engine, call.name, change);
  Response response = statusResponse(services, engine, call.name);
  if (created) {
    response.status = Status::Created;
    response.headers.push_back({"Location", "/streams/" + percentEncode(call.name)});
  }
  co_await services.journal->saved();
  co_return response;
}

Task<Response> deleteStream(Services& services, Call& call) {
  Engine& engine = co_await services.engine.enter(Purpose::Free);
  engine.removeStream(call.name);
  services.keys.forget(call.name);
  forgetSeriesOfStream(services.registry, call.name);
  services.mappings->forget(call.name);
  co_await services.journal->saved();
  services.log.info("stream " + quote(call.name) + " removed");
  co_return emptyResponse();
}

Task<Response> declareProgress(Services& services, Call& call) {
  const auto through = call.parameters.instant("through");
  if (!through)
    throw InputError("the parameter 'through' is missing; give a time, as in ?through=2026-01-01T00:00:00Z");
  co_await services.engine.enter(Purpose::Mark);
  InputOutcome result;
  const Journal::Saving delivery =
      services.journal->deliver(std::make_shared<const Input>(Input{.stream = call.name, .through = through}), result);
  co_await delivery;
  if (result.progressError) std::rethrow_exception(result.progressError);

  // Other tasks run between the turns of a long evaluation.
  for (bool hasWaited = false;; hasWaited = true) {
    Finishing<bool> catchingUp(services.journal->catchUp({Scope::Kind::Readers, call.name}));
    co_await catchingUp;
    if (!catchingUp.take()) throw Unavailable("the progress is kept, but its reports are not yet made");
    Engine& engine = services.journal->engine();
    if (!engine.owesReports(call.name, *through)) {
      Response response = statusResponse(services, engine, call.name);
      if (hasWaited) co_await services.journal->saved();
      co_return response;
    }
    Engine& entered = co_await services.engine.enter(Purpose::Mark);
    if (!entered.resume()) co_await services.engine.nextTick();
    co_await services.engine.enter(Purpose::Mark);
  }
}

}  // namespace weir::server
