#include <optional>

#include "server/http/problem.hpp"
#include "server/net/request_reader.hpp"
#include "server/net/session.hpp"

namespace weir::server {
namespace {

/// How long the rest of a refused request is read and dropped.
constexpr std::chrono::seconds lingerTime(5);

/// Reads a request, answers it, and only then reads the next, so requests keep their order.
class HttpSession : public Session {
public:
  using Session::Session;

  void stop() override {
    if (phase_ != Phase::Answering) finish();
  }

private:
  enum class Phase { Reading, Answering, Lingering };

  void begin() override {
    phase_ = Phase::Reading;
    continued_ = false;
    reader_.emplace(network_.settings.maxHeaderSize, network_.handler);
    expireAfter(network_.settings.idleTimeout);
    parse();
  }

  void parse() {
    if (phase_ != Phase::Reading) return;
    try {
      input_.erase(0, reader_->read(input_));
    } catch (const HttpError& error) {
      return refuse({error.status(), error.what()});
    }
    if (reader_->isDone()) return dispatch();
    // The whole header has one deadline, and a body has a new one with each bit of progress.
    if (reader_->hasHeader()) expireAfter(network_.settings.idleTimeout);
    if (reader_->expectsContinue() && !std::exchange(continued_, true)) return askForBody();
    readSome(input_, [this] { parse(); });
  }

  /// Beast leaves this to its user, and curl waits a second for it before it sends a large body.
  void askForBody() {
    phase_ = Phase::Answering;
    write("HTTP/1.1 100 Continue\r\n\r\n", {}, network_.settings.idleTimeout, [this] {
      phase_ = Phase::Reading;
      parse();
    });
  }

  void onTimeout() override {
    if (phase_ != Phase::Reading || !reader_->hasStarted()) return finish();
    socket_.cancel();
    refuse({Status::RequestTimeout, "the rest of the request did not come within the setting idle-timeout"});
  }

  void dispatch() {
    phase_ = Phase::Answering;
    expireNever();
    input_.shrink_to_fit();
    network_.handler.handle(reader_->take(),
                            fromAnyThread<Response>([this](Response response) { answer(std::move(response)); }));
  }

  void answer(Response response) {
    if (!response.outflow && !response.inflow) return send(std::move(response), reader_->keepsAlive());
    if (network_.stopping) return refuse(problemOf(std::make_exception_ptr(Stopping())));
    if (isHead()) return send(std::move(response), false);
    if (reader_->header().webSocket) {
      startWebSocket(network_, std::move(socket_), reader_->header(), std::move(response));
    } else {
      startEventStream(network_, std::move(socket_), std::move(response), reader_->isHttp11());
    }
    finish();
  }

  void refuse(const Problem& problem) {
    phase_ = Phase::Answering;
    network_.log.debug("refused a request: " + problem.detail);
    send(problemResponse(problem), false);
  }

  void send(Response response, bool keepAlive) {
    keepAlive = keepAlive && !network_.stopping;
    if (response.status != Status::NoContent && !response.outflow) {
      response.headers.push_back({"Content-Length", std::to_string(response.body.size())});
    }
    response.headers.push_back({"Connection", keepAlive ? "keep-alive" : "close"});
    if (isHead()) response.body.clear();
    write(formatHead(response.status, response.headers), std::move(response.body), network_.settings.idleTimeout,
          [this, keepAlive] {
            if (network_.stopping) return finish();
            keepAlive ? begin() : linger();
          });
  }

  /// Closing with input unread resets the connection, and a client that is still sending would lose the answer.
  void linger() {
    phase_ = Phase::Lingering;
    ErrorCode ignored;
    std::ignore = socket_.shutdown(Socket::shutdown_send, ignored);
    expireAfter(lingerTime);
    discardInput();
  }

  void discardInput() {
    input_.clear();
    readSome(input_, [this] { discardInput(); });
  }

  [[nodiscard]] bool isHead() const { return reader_->header().method == "HEAD"; }

  Phase phase_ = Phase::Reading;
  bool continued_ = false;
  std::string input_;
  std::optional<RequestReader> reader_;
};

}  // namespace

void startHttp(Network& network, Socket socket) {
  std::make_shared<HttpSession>(network, std::move(socket))->start();
}

}  // namespace weir::server
