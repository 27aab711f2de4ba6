#include <fmt/core.h>

#include <optional>

#include "server/http/problem.hpp"
#include "server/net/pace.hpp"
#include "server/net/request_reader.hpp"
#include "server/net/session.hpp"
#include "server/net/websocket_handshake.hpp"

namespace weir::server {
namespace {

/// How long the rest of a refused request is read and dropped.
constexpr config::Duration lingerTime = std::chrono::seconds(5);

/// What is read along with a header is outside the budget for uploads.
constexpr std::size_t headerRead = std::size_t{16} << 10;

/// Reads a request, answers it, and only then reads the next, so requests keep their order.
class HttpSession : public Session {
public:
  using Session::Session;

  void stop() override {
    if (phase_ != Phase::Answering) finish();
  }

private:
  enum class Phase { Reading, HeldBack, Answering, Lingering };

  void begin() override {
    phase_ = Phase::Reading;
    continued_ = false;
    commonHeaders_.clear();
    pace_.restart();
    reader_.emplace(network_.settings.maxHeaderSize);
    expireAfter(seat_ ? network_.settings.idleTimeout : patienceWithoutSeat);  // For the whole header.
    parse();
  }

  void parse() {
    if (phase_ != Phase::Reading) return;
    try {
      if (!reader_->hasHeader()) {
        input_.erase(0, reader_->read(input_));
        if (!reader_->hasHeader()) return readSome(input_, headerRead, [this] { parse(); });
        if (!admit()) return;
      }
      input_.erase(0, reader_->read(input_));
    } catch (const HttpError& error) {
      return refuse({error.status(), error.what()});
    }
    reader_->isDone() ? dispatch() : readBody();
  }

  /// Returns false if the header was enough to answer the request.
  bool admit() {
    Request& request = reader_->header();
    request.secure = transport_.isSecure();
    if (network_.tls && !request.secure) throw HttpError(Status::BadRequest, "this port speaks TLS; use https://");
    Admission admission = network_.handler->admit(request);
    commonHeaders_ = std::move(admission.headers);
    if (!seat_) seat_ = network_.seats.take();
    if (!seat_) {
      refuseForLackOfSeats();
    } else if (admission.answer) {
      send(std::move(*admission.answer), reader_->isDone() && reader_->keepsAlive());
    } else {
      reader_->limitBody(admission.bodyLimit);
    }
    return phase_ == Phase::Reading;
  }

  void readBody() {
    if (!upload_.resize(reader_->roomWanted())) return holdBack();
    if (reader_->expectsContinue() && !std::exchange(continued_, true)) return askForBody();
    expireAfter(pace_.beginRead());
    readSome(input_, reader_->makeRoom(), [this, before = input_.size()] {
      if (phase_ != Phase::Reading) return;
      pace_.endRead(input_.size() - before);
      parse();
    });
  }

  /// While nothing is read, TCP makes the sender wait.
  void holdBack() {
    phase_ = Phase::HeldBack;
    input_.shrink_to_fit();
    expireAfter(network_.settings.uploadWait);
  }

  void onRoom() override {
    if (phase_ != Phase::HeldBack) return;
    phase_ = Phase::Reading;
    readBody();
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
    if (phase_ == Phase::HeldBack) {
      return refuse({Status::TooManyRequests, "other uploads take up all of the setting max-uploads-size"});
    }
    if (phase_ != Phase::Reading || (seat_ && !reader_->hasStarted())) return finish();
    transport_.socket().cancel();
    if (!seat_) return refuseForLackOfSeats();
    refuse({Status::RequestTimeout, reader_->hasHeader()
                                        ? "the body came too slowly for the settings min-upload-rate and idle-timeout"
                                        : "the rest of the header did not come within the setting idle-timeout"});
  }

  void dispatch() {
    phase_ = Phase::Answering;
    expireNever();
    input_.shrink_to_fit();
    network_.handler->handle(reader_->take(),
                             fromAnyThread<Response>([this](Response response) { answer(std::move(response)); }));
  }

  void answer(Response response) {
    if (!response.outflow && !response.inflow) return send(std::move(response), reader_->keepsAlive());
    if (network_.stopping) return refuse(problemOf(std::make_exception_ptr(Stopping())));
    if (isHead()) return send(std::move(response), false);
    if (reader_->header().webSocket) {
      if (auto refusal = refusalOfHandshake(reader_->header())) return send(std::move(*refusal), false);
      startWebSocket(network_, handOver(), reader_->header(), std::move(response));
    } else {
      response.headers.insert(response.headers.end(), commonHeaders_.begin(), commonHeaders_.end());
      startEventStream(network_, handOver(), std::move(response), reader_->isHttp11());
    }
    finish();
  }

  void refuse(const Problem& problem) {
    network_.log.debug("refused a request: " + problem.detail);
    send(problemResponse(problem), false);
  }

  void refuseForNow(const Problem& problem) {
    commonHeaders_.push_back({"Retry-After", "1"});
    refuse(problem);
  }

  void refuseForLackOfSeats() {
    refuseForNow({Status::Unavailable, fmt::format("the server already has {} connections, the setting max-connections",
                                                   network_.seats.count())});
  }

  void send(Response response, bool keepAlive) {
    phase_ = Phase::Answering;
    reader_->dropBody();
    upload_.resize(0);
    response.headers.insert(response.headers.end(), commonHeaders_.begin(), commonHeaders_.end());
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
    input_.clear();
    input_.shrink_to_fit();
    transport_.endTls();
    ErrorCode ignored;
    std::ignore = transport_.socket().shutdown(Socket::shutdown_send, ignored);
    expireAfter(seat_ ? lingerTime : patienceWithoutSeat);
    discardInput();
  }

  [[nodiscard]] bool isHead() { return reader_->header().method == "HEAD"; }

  Phase phase_ = Phase::Reading;
  bool continued_ = false;
  std::string input_;
  std::optional<RequestReader> reader_;
  std::vector<Header> commonHeaders_;  ///< For any answer to this request.
  Pace pace_{network_.settings};
};

}  // namespace

void startHttp(Network& network, Connection connection) {
  std::make_shared<HttpSession>(network, std::move(connection))->start();
}

}  // namespace weir::server
