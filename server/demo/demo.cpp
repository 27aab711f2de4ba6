#include "server/demo/demo.hpp"

#include <algorithm>
#include <array>
#include <future>
#include <thread>

#include "grammar/embedded_file.hpp"
#include "server/demo/city.hpp"
#include "server/runtime/clock.hpp"

namespace weir {

std::span<const EmbeddedFile> demoFiles();

namespace demo {
namespace {

using namespace std::chrono_literals;
using server::Response;
using server::Status;

constexpr auto recentPast = 2min;
constexpr auto pace = 100ms;

struct Feed {
  std::string_view stream;
  std::string (City::*elements)(Instant, Instant);
};

constexpr auto feeds =
    std::to_array<Feed>({{"tolls", &City::tolls}, {"cameras", &City::cameras}, {"weather", &City::weather}});

/// Calls the routes as an admin, without a connection, so that it needs neither a token nor a certificate.
class Caller {
public:
  Caller(server::RequestHandler& server, server::Log& log) : server_(server), log_(log) {}

  Response ask(std::string method, std::string target, std::string_view body = {}) {
    server::Request request{.method = std::move(method), .target = std::move(target), .body = std::string(body)};
    request.roles.add(server::Role::Admin);
    const auto answer = std::make_shared<std::promise<Response>>();
    std::future<Response> future = answer->get_future();
    server_.handle(std::move(request), [answer](Response response) { answer->set_value(std::move(response)); });
    return future.get();
  }

  /// The user may have changed or deleted anything, so a refusal only gets a line in the log.
  Status send(std::string method, const std::string& target, std::string_view body) {
    const Response response = ask(std::move(method), target, body);
    if (response.status >= Status::BadRequest && response.status != Status::Unavailable) {
      log_.repeatedWarning("the demo's request to " + target, response.body.substr(0, response.body.find('\n')));
    }
    return response.status;
  }

private:
  server::RequestHandler& server_;
  server::Log& log_;
};

std::string_view languageOf(std::string_view file) {
  if (file.ends_with(".tql")) return "tequila";
  return file.ends_with(".xalib") ? "xalib" : "sparql";
}

/// Returns whether the streams are new.
bool setUp(Caller& caller) {
  const std::string hasMap = caller.ask("POST", "/sparql", "ASK { <http://example.org/city#harbour> ?p ?o }").body;
  if (hasMap.find("true") == std::string::npos) {
    caller.send("POST", "/graphs?default", std::ranges::find(demoFiles(), "city.ttl", &EmbeddedFile::name)->bytes);
  }
  bool isNew = true;
  for (const Feed& feed : feeds) {
    const std::string path = "/weir/streams/" + std::string(feed.stream);
    isNew &= caller.send("PUT", path, R"({"clock": "event", "retention": "10m"})") == Status::Created;
  }
  // The query that publishes a stream comes before the one that reads it, which is then spared a warning.
  std::vector<EmbeddedFile> files(demoFiles().begin(), demoFiles().end());
  std::ranges::stable_partition(files, [](const EmbeddedFile& file) { return file.name == "speeding.rq"; });
  for (const auto& [name, text] : files) {
    if (name.ends_with(".ttl")) continue;
    const std::string path = "/weir/queries/" + std::string(name.substr(0, name.find('.')));
    caller.send("PUT", path + "?language=" + std::string(languageOf(name)), text);
  }
  return isNew;
}

}  // namespace

void simulateCity(server::RequestHandler& server, server::Log& log, const std::stop_token& stop,
                  const std::function<void()>& onReady) {
  Caller caller(server, log);
  City city(std::random_device{}());
  Instant reached = setUp(caller) ? server::wallClock() - recentPast : server::wallClock();
  const auto catchUp = [&] {
    const Instant now = std::max(reached, server::wallClock());
    for (const auto& [stream, elements] : feeds) {
      const std::string trig = (city.*elements)(std::max<Instant>(reached, now - recentPast), now);
      if (!trig.empty()) caller.send("POST", "/weir/streams/" + std::string(stream), trig);
    }
    reached = now;
  };
  catchUp();
  if (!stop.stop_requested()) onReady();
  while (!stop.stop_requested()) {
    std::this_thread::sleep_for(pace);
    catchUp();
  }
}

}  // namespace demo
}  // namespace weir
