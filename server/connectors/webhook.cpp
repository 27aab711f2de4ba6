// Reports as HTTP POSTs.

#include <fmt/core.h>

#include "server/connectors/outlet.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

using namespace std::chrono_literals;

/// A fetcher that trusts what the operator has written into a sink's table.
class OwnFetcher {
public:
  explicit OwnFetcher(const Connector& connector) : settings_(settingsFor(connector)), fetcher_(settings_) {}

  Fetcher& get() { return fetcher_; }

private:
  static config::Settings settingsFor(const Connector& connector) {
    config::Settings settings = connector.services().settings;
    const Url& url = connector.definition().url;
    settings.allowedUrls.push_back(fmt::format("{}://{}:{}/", url.scheme, url.host, url.port));
    if (std::string file = connector.caFile(); !file.empty()) settings.caFile = std::move(file);
    return settings;
  }

  config::Settings settings_;
  Fetcher fetcher_;
};

class Webhook : public Outlet {
public:
  Webhook(Connector& connector, Bell& bell) : connector_(connector), bell_(bell) {
    if (connector.definition().author == Author::Operator) ownFetcher_.emplace(connector);
  }

  [[nodiscard]] std::size_t capacity() const override { return 16; }

  void send(std::span<const Parcel> parcels, const Settled& settled) override {
    for (const Parcel& parcel : parcels) {
      if (connector_.stopToken().stop_requested()) throw Stopping();
      if (const unsigned status = post(parcel); status / 100 != 2) {
        throw std::runtime_error(fmt::format("{} answered report {} with the status {}",
                                             quote(connector_.definition().url.shown()), parcel.sequence, status));
      }
      settled(parcel, {});
    }
  }

  void idle(std::chrono::milliseconds longest) override { bell_.wait(longest); }

private:
  [[nodiscard]] Fetch requestFor(const Parcel& parcel) const {
    const Definition& definition = connector_.definition();
    Fetch fetch{definition.url.whole, parcel.labels(definition.query), parcel.text};
    std::string type(mediaTypeOf(parcel.format));
    if (type.starts_with("text/")) type += "; charset=utf-8";
    fetch.headers.push_back({"Content-Type", std::move(type)});
    fetch.headers.push_back(
        {"Idempotency-Key", fmt::format("{}-{}-{}", connector_.bookmark().id, parcel.queryNumber, parcel.sequence)});
    if (std::string value = definition.authorization(); !value.empty()) {
      fetch.headers.push_back({"Authorization", std::move(value)});
    }
    return fetch;
  }

  unsigned post(const Parcel& parcel) {
    const auto promise = std::make_shared<std::promise<unsigned>>();
    std::future<unsigned> status = promise->get_future();
    Fetcher& fetcher = ownFetcher_ ? ownFetcher_->get() : connector_.services().fetcher;
    fetcher.start(requestFor(parcel),
                  [promise, ring = bell_.ringer()](const Fetched& answer, const std::exception_ptr& error) {
                    error ? promise->set_exception(error) : promise->set_value(answer.status);
                    ring();
                  });
    while (status.wait_for(0s) != std::future_status::ready) bell_.wait(1min);
    return status.get();
  }

  Connector& connector_;
  Bell& bell_;
  std::optional<OwnFetcher> ownFetcher_;
};

}  // namespace

std::unique_ptr<Outlet> openWebhook(Connector& connector, Bell& bell) {
  return std::make_unique<Webhook>(connector, bell);
}

}  // namespace weir::server
