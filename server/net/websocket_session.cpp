#include <boost/beast/websocket/stream.hpp>
#include <deque>
#include <optional>

#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/net/pace.hpp"
#include "server/net/session.hpp"
#include "server/net/websocket_transport.hpp"

namespace weir::server {
namespace {

namespace http = boost::beast::http;
namespace websocket = boost::beast::websocket;

/// Reading stops while this much input waits, which slows the sender down.
constexpr std::size_t maxBacklogMessages = 2048;
constexpr std::size_t maxBacklogBytes = std::size_t{1} << 20;

/// A message is read in pieces that grow with it, each within the budget for uploads.
constexpr std::size_t smallestPiece = std::size_t{16} << 10;
constexpr std::size_t largestPiece = std::size_t{256} << 10;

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
  WebSocketSession(Network& network, Connection connection, const Request& upgrade, Response response)
      : Session(network, std::move(connection)),
        stream_(transport_),
        handshake_(handshakeOf(upgrade)),
        outflow_(std::move(response.outflow)),
        inflow_(std::move(response.inflow)) {
    // The other headers are those of an event stream.
    std::erase_if(response.headers, [](const Header& header) { return !header.name.starts_with("Weir-"); });
    if (response.headers.empty()) return;
    stream_.set_option(
        websocket::stream_base::decorator([headers = std::move(response.headers)](websocket::response_type& answer) {
          for (const Header& header : headers) answer.set(header.name, header.value);
        }));
  }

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
    const std::size_t piece = std::clamp(message_.size(), smallestPiece, largestPiece);
    const std::size_t unfed = feedingBytes_ + backlogBytes_;
    // An overdraft is for finishing one message, and must then pass to the next sender.
    const bool repaying = message_.empty() && upload_.isOverdrawn() && unfed != 0;
    reading_ = backlog_.size() < maxBacklogMessages && backlogBytes_ < maxBacklogBytes && !repaying &&
               (!inflow_ || upload_.resize(unfed + message_.size() + piece));
    expectPongs(reading_);
    if (!reading_) return;
    if (!stream_.is_message_done()) watchPace();
    stream_.async_read_some(buffer_.emplace(message_), piece, guarded([this](ErrorCode error, std::size_t size) {
                              reading_ = false;
                              if (error && closing_) return;
                              error ? onClosed() : onPiece(size);
                            }));
  }

  void onPiece(std::size_t size) {
    if (std::exchange(paced_, false)) pace_.endRead(size);
    if (stream_.is_message_done()) {
      pace_.restart();
      if (inflow_) {
        backlogBytes_ += message_.size();
        // A stream may retain the message, and must not retain a buffer that is several times as large.
        backlog_.push_back(message_.size() < smallestPiece ? message_ : std::move(message_));
      }
      message_.clear();
    }
    proceed();
  }

  void onRoom() override { proceed(); }

  /// Pongs keep a connection alive, but must not keep half a message in memory.
  void watchPace() {
    paced_ = true;
    pace_.beginRead();
    if (!std::exchange(watchingPace_, true)) awaitPace();
  }

  /// The deadline only moves away, so the timer is not set again for each piece.
  void awaitPace() {
    paceTimer_.expires_at(pace_.deadline());
    paceTimer_.async_wait([weak = weak_from_this(), this](ErrorCode) {
      if (const auto self = weak.lock()) guarded([this] { checkPace(); })();
    });
  }

  void checkPace() {
    watchingPace_ = paced_;
    if (!paced_) return;
    if (Pace::Clock::now() < pace_.deadline()) return awaitPace();
    end({Ending::Cause::FellBehind, "a message came too slowly for the settings min-upload-rate and idle-timeout"});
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
    feedingBytes_ = std::exchange(backlogBytes_, 0);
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
    if (inflow_) upload_.resize(upload_.size() - std::exchange(feedingBytes_, 0));
    if (open_ && !ending_) {
      for (Outflow::Item& item : batch.items) outbox_.push_back(std::move(item.text));
    }
    batch.ending ? end(std::move(*batch.ending)) : proceed();
  }

  using StringBuffer = boost::asio::dynamic_string_buffer<char, std::char_traits<char>, std::allocator<char>>;

  websocket::stream<Transport&, false> stream_;
  http::request<http::empty_body> handshake_;
  std::shared_ptr<Outflow> outflow_;
  std::shared_ptr<Inflow> inflow_;

  std::string message_;
  std::optional<StringBuffer> buffer_;
  std::vector<std::string> backlog_;
  std::size_t backlogBytes_ = 0;
  std::size_t feedingBytes_ = 0;
  Pace pace_{network_.settings};
  Timer paceTimer_{network_.loop.get_executor()};
  std::deque<std::shared_ptr<const std::string>> outbox_;
  std::optional<Ending> ending_;

  bool open_ = true;
  bool reading_ = false;
  bool paced_ = false;  ///< The pending read is for the rest of a message.
  bool watchingPace_ = false;
  bool writing_ = false;
  bool closing_ = false;
  bool asked_ = false;  ///< The flow owes a batch.
};

}  // namespace

void startWebSocket(Network& network, Connection connection, const Request& upgrade, Response response) {
  std::make_shared<WebSocketSession>(network, std::move(connection), upgrade, std::move(response))->start();
}

}  // namespace weir::server
