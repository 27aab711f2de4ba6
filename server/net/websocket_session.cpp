#include <boost/beast/websocket/stream.hpp>
#include <deque>
#include <optional>

#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/net/session.hpp"

namespace weir::server {
namespace {

namespace http = boost::beast::http;
namespace websocket = boost::beast::websocket;

/// Reading stops while this much input waits, which slows the sender down.
constexpr std::size_t maxBacklogMessages = 256;
constexpr std::size_t maxBacklogBytes = std::size_t{1} << 20;

/// A subscriber has nothing to say, and what it sends is dropped.
constexpr std::size_t maxSubscriberMessage = std::size_t{64} << 10;

/// RFC 6455 §5.5.
constexpr std::size_t maxReasonBytes = 123;

websocket::close_reason closeReasonOf(const Ending& ending) {
  const std::string reason =
      shortened(isPrintable(ending.reason) ? ending.reason : escapeControls(ending.reason), maxReasonBytes);
  switch (ending.cause) {
    case Ending::Cause::Removed: return {websocket::close_code::normal, reason};
    case Ending::Cause::FellBehind: return {websocket::close_code::policy_error, reason};
    case Ending::Cause::Stopping: return {websocket::close_code::going_away, reason};
    case Ending::Cause::Failed: break;
  }
  return {websocket::close_code::internal_error, reason};
}

http::request<http::empty_body> handshakeOf(const Request& upgrade) {
  http::request<http::empty_body> handshake(http::verb::get, "/", 11);
  for (const Header& header : upgrade.headers) handshake.insert(header.name, header.value);
  return handshake;
}

/// Sends a subscription's reports, or feeds what arrives and sends the answers.
class WebSocketSession : public Session {
public:
  WebSocketSession(Network& network, Socket socket, const Request& upgrade, Response response)
      : Session(network, std::move(socket)),
        stream_(socket_),
        handshake_(handshakeOf(upgrade)),
        outflow_(std::move(response.outflow)),
        inflow_(std::move(response.inflow)) {}

  void stop() override {
    if (outflow_) outbox_.clear();
    end({Ending::Cause::Stopping, Stopping().what()});
  }

private:
  void begin() override {
    expectPongs(true);
    stream_.read_message_max(inflow_ ? network_.settings.maxMessageSize : maxSubscriberMessage);
    stream_.auto_fragment(false);
    writing_ = true;
    stream_.async_accept(handshake_, guarded([this](ErrorCode error) {
                           if (error) return finish();
                           writing_ = false;
                           proceed();
                         }));
  }

  /// Beast has no timeouts unless told. It sees pongs only during a read, so it must not wait for one between reads.
  void expectPongs(bool expected) {
    const auto patience = expected ? network_.settings.subscriberTimeout : websocket::stream_base::none();
    stream_.set_option(websocket::stream_base::timeout{patience, patience, expected});
  }

  /// Starts whatever can start. Every step ends here.
  void proceed() {
    if (!writing_ && open_) writeNext();
    if (!asked_ && !ending_ && outbox_.empty()) askForMore();
    if (!reading_ && open_ && !ending_) readNext();
    if (!open_ && (!inflow_ || !asked_)) finish();
  }

  /// Subscribers are read as well, since only a pending read answers pings and notices a close.
  void readNext() {
    reading_ = backlog_.size() < maxBacklogMessages && backlogBytes_ < maxBacklogBytes;
    expectPongs(reading_);
    if (!reading_) return;
    stream_.async_read(buffer_.emplace(message_), guarded([this](ErrorCode error, std::size_t) {
                         reading_ = false;
                         if (error && closing_) return;
                         if (error) return onClosed();
                         if (inflow_) {
                           backlogBytes_ += message_.size();
                           backlog_.push_back(std::move(message_));
                         }
                         message_.clear();
                         proceed();
                       }));
  }

  /// Beast allows one write at a time, and the close counts as one.
  void writeNext() {
    if (outbox_.empty() && !ending_) return;
    writing_ = true;
    expireAfter(network_.settings.subscriberTimeout);
    if (outbox_.empty()) {
      closing_ = true;
      return stream_.async_close(closeReasonOf(*ending_), guarded([this](ErrorCode) { onClosed(); }));
    }
    const auto text = std::move(outbox_.front());
    outbox_.pop_front();
    stream_.async_write(boost::asio::buffer(*text), guarded([this, text](ErrorCode error, std::size_t) {
                          expireNever();
                          writing_ = false;
                          if (error) return onWriteFailed();
                          proceed();
                        }));
  }

  void onWriteFailed() {
    outbox_.clear();
    if (outflow_) return onClosed();
    proceed();  // A sender that has gone may have left messages to read.
  }

  /// Messages that have arrived are still fed: a sender may close right after its last one.
  void onClosed() {
    open_ = false;
    outbox_.clear();
    proceed();
  }

  void end(Ending ending) {
    if (!ending_) ending_ = std::move(ending);
    proceed();
  }

  void askForMore() {
    if (inflow_ && backlog_.empty()) return;
    asked_ = true;
    const auto deliver = fromAnyThread<Outflow::Batch>([this](Outflow::Batch batch) { onBatch(std::move(batch)); });
    if (outflow_) return outflow_->next(deliver);
    backlogBytes_ = 0;
    inflow_->receive(std::exchange(backlog_, {}))
        .start([deliver](std::vector<std::string> answers) { deliver(batchOf(std::move(answers))); },
               [deliver](const std::exception_ptr& error) {
                 deliver({{}, Ending{Ending::Cause::Failed, problemOf(error).detail}});
               });
  }

  static Outflow::Batch batchOf(std::vector<std::string> answers) {
    Outflow::Batch batch;
    for (std::string& answer : answers)
      batch.items.push_back({0, std::make_shared<const std::string>(std::move(answer))});
    return batch;
  }

  void onBatch(Outflow::Batch batch) {
    asked_ = false;
    if (open_ && !ending_) {
      for (Outflow::Item& item : batch.items) outbox_.push_back(std::move(item.text));
    }
    batch.ending ? end(std::move(*batch.ending)) : proceed();
  }

  using StringBuffer = boost::asio::dynamic_string_buffer<char, std::char_traits<char>, std::allocator<char>>;

  websocket::stream<Socket&, false> stream_;
  http::request<http::empty_body> handshake_;
  std::shared_ptr<Outflow> outflow_;
  std::shared_ptr<Inflow> inflow_;

  std::string message_;
  std::optional<StringBuffer> buffer_;
  std::vector<std::string> backlog_;
  std::size_t backlogBytes_ = 0;
  std::deque<std::shared_ptr<const std::string>> outbox_;
  std::optional<Ending> ending_;

  bool open_ = true;
  bool reading_ = false;
  bool writing_ = false;
  bool closing_ = false;
  bool asked_ = false;  ///< The flow owes a batch.
};

}  // namespace

void startWebSocket(Network& network, Socket socket, const Request& upgrade, Response response) {
  std::make_shared<WebSocketSession>(network, std::move(socket), upgrade, std::move(response))->start();
}

}  // namespace weir::server
