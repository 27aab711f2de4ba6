#pragma once

#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <unordered_set>

#include "config/settings.hpp"
#include "server/http/message.hpp"
#include "server/net/seats.hpp"
#include "server/net/transport.hpp"
#include "server/net/upload_budget.hpp"
#include "server/runtime/log.hpp"

namespace weir::server {

using Timer = boost::asio::steady_timer::rebind_executor<Loop::executor_type>::other;

/// How long a connection over max-connections gets for each step on the way to its refusal.
inline constexpr config::Duration patienceWithoutSeat = std::chrono::seconds(1);

class Session;

/// What the sessions of one event loop share. The loop may hold the last of them, so it comes after what they use.
struct Network {
  const config::Settings& settings;
  Log& log;
  std::optional<TlsContext> tls;
  RequestHandler* handler = nullptr;  ///< There before the first session is.
  Seats seats{settings.maxConnections, log};
  UploadBudget uploads{settings.maxUploadsSize};
  Loop loop{1};
  std::unordered_set<std::shared_ptr<Session>> sessions;
  bool stopping = false;
};

/// What one protocol hands to the next.
struct Connection {
  Transport transport;
  Seats::Seat seat;
};

/// A connection, in one of the protocols. It lives and dies on the event loop's thread: other threads reach it only
/// through `fromAnyThread`, which holds it weakly.
class Session : public std::enable_shared_from_this<Session> {
public:
  Session(Network& network, Connection connection);
  virtual ~Session() = default;

  void start();

  /// The server is stopping: take leave as the protocol asks, and finish.
  virtual void stop() = 0;

protected:
  virtual void begin() = 0;
  virtual void onTimeout() { finish(); }

  /// `upload_` may have been given the size that it was denied.
  virtual void onRoom() {}

  Connection handOver() { return {std::move(transport_), std::move(seat_)}; }

  /// Closes the socket, if it is still there, and leaves the network. Callbacks that are pending are not called.
  void finish();

  /// Replaces the deadline, at which `onTimeout` is called.
  void expireAfter(config::Duration duration);
  void expireNever() { deadline_ = Timer::time_point::max(); }

  /// Appends what arrives to `input`, up to `most` bytes. The session finishes at an error or the end of the input.
  void readSome(std::string& input, std::size_t most, std::function<void()> then);

  /// Reads and drops all that arrives, until the end of the input finishes the session.
  void discardInput();

  /// Writes both parts, with `patience` for each bit of progress. The session finishes at an error.
  void write(std::string head, std::string body, config::Duration patience, std::function<void()> then);

  /// Wraps a step of this session as a completion handler, which keeps the session alive. An exception in the step
  /// is logged and finishes the session.
  template <typename Step>
  auto guarded(Step step) {
    return [self = shared_from_this(), step = std::move(step)](auto&&... arguments) mutable {
      if (self->finished_) return;
      try {
        step(std::forward<decltype(arguments)>(arguments)...);
      } catch (const std::exception& error) {
        self->fail(error);
      }
    };
  }

  /// A callback for any thread, which runs `step` on the event loop if the session is still going.
  template <typename Value>
  std::function<void(Value)> fromAnyThread(std::function<void(Value)> step) {
    return [weak = weak_from_this(), &loop = network_.loop, step = std::move(step)](Value value) {
      boost::asio::post(loop, [weak, step, value = std::move(value)]() mutable {
        if (const auto self = weak.lock()) self->guarded(step)(std::move(value));
      });
    };
  }

  Network& network_;
  Transport transport_;
  Seats::Seat seat_;
  UploadBudget::Share upload_;

private:
  struct Output;

  void writeRest(const std::shared_ptr<Output>& output);
  void watchDeadline();
  void fail(const std::exception& error);

  std::string discarded_;
  Timer timer_;
  Timer::time_point deadline_ = Timer::time_point::max();
  bool finished_ = false;
};

// The protocols. Each takes the connection over.
void startTls(Network& network, Connection connection);
void startHttp(Network& network, Connection connection);
void startEventStream(Network& network, Connection connection, Response response, bool chunked);
void startWebSocket(Network& network, Connection connection, const Request& upgrade, Response response);

}  // namespace weir::server
