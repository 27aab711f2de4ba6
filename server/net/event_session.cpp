#include <fmt/core.h>

#include "server/http/problem.hpp"
#include "server/net/session.hpp"

namespace weir::server {
namespace {

struct Events {
  std::string text;
  bool last = false;
};

/// Each line becomes a `data` field, so no text can end its event or forge a field. A lone CR ends a line too.
void appendData(std::string& out, std::string_view text) {
  do {
    const std::string_view upToNewline = text.substr(0, text.find('\n'));
    const std::string_view line = upToNewline.substr(0, upToNewline.find('\r'));
    out.append("data: ").append(line).append("\n");
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  } while (!text.empty());
  out += '\n';
}

Events eventsOf(const Outflow::Batch& batch) {
  Events events{{}, batch.ending.has_value()};
  for (const Outflow::Item& item : batch.items) {
    events.text += fmt::format("id: {}\n", item.sequence);
    appendData(events.text, *item.text);
  }
  if (batch.ending) {
    events.text += "event: end\n";
    appendData(events.text, toJson(*batch.ending));
  }
  return events;
}

/// Server-sent events (HTML §9.2).
class EventSession : public Session {
public:
  EventSession(Network& network, Connection connection, Response response, bool chunked)
      : Session(network, std::move(connection)), response_(std::move(response)), chunked_(chunked) {}

  void stop() override { send(eventsOf({{}, Ending{Ending::Cause::Stopping, Stopping().what()}})); }

private:
  void begin() override {
    response_.headers.push_back({"Connection", "close"});
    if (chunked_) response_.headers.push_back({"Transfer-Encoding", "chunked"});
    writing_ = true;
    write(formatHead(Status::Ok, response_.headers), {}, network_.settings.subscriberTimeout, [this] { onWritten(); });
    discardInput();
  }

  void onTimeout() override {
    if (writing_) return finish();
    send({": keep-alive\n\n"});
  }

  void send(Events events) {
    if (ended_) return;
    ended_ = events.last;
    pending_ = pending_.empty() ? std::move(events.text) : pending_ + events.text;
    if (!writing_) flush();
  }

  void flush() {
    writing_ = true;
    std::string size = chunked_ ? fmt::format("{:x}\r\n", pending_.size()) : "";
    if (chunked_) pending_ += ended_ ? "\r\n0\r\n\r\n" : "\r\n";
    write(std::move(size), std::exchange(pending_, {}), network_.settings.subscriberTimeout, [this] { onWritten(); });
  }

  void onWritten() {
    writing_ = false;
    if (!pending_.empty()) return flush();
    if (ended_) return finish();
    expireAfter(network_.settings.keepAliveInterval);
    if (!std::exchange(asked_, true)) askForMore();
  }

  void askForMore() {
    const auto deliver = fromAnyThread<Events>([this](Events events) {
      asked_ = false;
      send(std::move(events));
    });
    response_.outflow->next([deliver](const Outflow::Batch& batch) { deliver(eventsOf(batch)); });
  }

  Response response_;
  bool chunked_;
  std::string pending_;
  bool writing_ = false;
  bool asked_ = false;
  bool ended_ = false;
};

}  // namespace

void startEventStream(Network& network, Connection connection, Response response, bool chunked) {
  std::make_shared<EventSession>(network, std::move(connection), std::move(response), chunked)->start();
}

}  // namespace weir::server
