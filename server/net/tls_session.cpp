#include "server/net/session.hpp"

namespace weir::server {
namespace {

/// The first byte of a client's hello (RFC 8446 §5.1). No HTTP method starts with it.
constexpr char handshakeRecord = 22;

/// A connection until its TLS handshake is done.
class TlsSession : public Session {
public:
  using Session::Session;

  void stop() override { finish(); }

private:
  void begin() override {
    const config::Duration patience = network_.settings.tlsHandshakeTimeout;
    expireAfter(seat_ ? patience : std::min(patience, patienceWithoutSeat));
    transport_.socket().async_receive(boost::asio::buffer(&firstByte_, 1), Socket::message_peek,
                                      guarded([this](ErrorCode error, std::size_t) {
                                        if (error) return finish();
                                        // Plain HTTP goes on to where it is told its mistake.
                                        firstByte_ == handshakeRecord ? shakeHands() : goOn();
                                      }));
  }

  void shakeHands() {
    transport_.secure(network_.tls->accept(), guarded([this](ErrorCode error, std::size_t) {
                        if (!error) return goOn();
                        const std::string& fault = transport_.tlsFault();
                        network_.log.debug("a TLS handshake failed: " + (fault.empty() ? error.message() : fault));
                        finish();
                      }));
  }

  void goOn() {
    startHttp(network_, handOver());
    finish();
  }

  char firstByte_ = 0;
};

}  // namespace

void startTls(Network& network, Connection connection) {
  std::make_shared<TlsSession>(network, std::move(connection))->start();
}

}  // namespace weir::server
