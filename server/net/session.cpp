#include "server/net/session.hpp"

#include <algorithm>
#include <array>

namespace weir::server {
namespace {

constexpr std::size_t smallRead = std::size_t{4} << 10;
constexpr std::size_t discardingRead = std::size_t{32} << 10;
constexpr std::size_t largeRead = std::size_t{256} << 10;

}  // namespace

struct Session::Output {
  std::string head;
  std::string body;
  config::Duration patience;
  std::function<void()> then;
  std::size_t written = 0;
};

Session::Session(Network& network, Connection connection)
    : network_(network),
      transport_(std::move(connection.transport)),
      seat_(std::move(connection.seat)),
      upload_(network.uploads, [this] { boost::asio::post(network_.loop, guarded([this] { onRoom(); })); }),
      timer_(network.loop.get_executor(), Timer::time_point::max()) {}

void Session::start() {
  network_.sessions.insert(shared_from_this());
  guarded([this] { begin(); })();
}

void Session::finish() {
  finished_ = true;
  transport_.close();
  seat_.reset();
  upload_.resize(0);
  timer_.cancel();
  network_.sessions.erase(shared_from_this());
  if (network_.stopping && network_.sessions.empty()) network_.loop.stop();
}

void Session::fail(const std::exception& error) {
  network_.log.error(std::string("a connection failed: ") + error.what());
  finish();
}

void Session::expireAfter(config::Duration duration) {
  deadline_ = Timer::clock_type::now() + duration;
  // A deadline mostly moves away. Then the timer is left to find that out, which saves a system call for each read.
  if (deadline_ < timer_.expiry()) watchDeadline();
}

void Session::watchDeadline() {
  if (finished_) return;
  timer_.expires_at(deadline_);
  timer_.async_wait(guarded([this](ErrorCode error) {
    if (error) return;
    const bool expired = Timer::clock_type::now() >= deadline_;
    if (expired) expireNever();
    watchDeadline();
    if (expired) onTimeout();
  }));
}

void Session::readSome(std::string& input, std::size_t most, std::function<void()> then) {
  const std::size_t room = std::min(most, std::clamp(transport_.available(), smallRead, largeRead));
  const auto buffer = std::make_shared<std::string>(room, '\0');
  transport_.async_read_some(boost::asio::buffer(*buffer),
                             guarded([this, &input, buffer, then = std::move(then)](ErrorCode error, std::size_t size) {
                               if (error == boost::asio::error::operation_aborted) return;
                               if (error) return finish();
                               input.append(*buffer, 0, size);
                               then();
                             }));
}

void Session::discardInput() {
  discarded_.clear();
  readSome(discarded_, discardingRead, [this] { discardInput(); });
}

void Session::write(std::string head, std::string body, config::Duration patience, std::function<void()> then) {
  writeRest(std::make_shared<Output>(Output{std::move(head), std::move(body), patience, std::move(then)}));
}

void Session::writeRest(const std::shared_ptr<Output>& output) {
  const std::size_t ofHead = std::min(output->written, output->head.size());
  const std::array<boost::asio::const_buffer, 2> rest{boost::asio::buffer(output->head) + ofHead,
                                                      boost::asio::buffer(output->body) + (output->written - ofHead)};
  expireAfter(output->patience);
  transport_.async_write_some(rest, guarded([this, output](ErrorCode error, std::size_t size) {
                                if (error) return finish();
                                output->written += size;
                                if (output->written < output->head.size() + output->body.size())
                                  return writeRest(output);
                                expireNever();
                                output->then();
                              }));
}

}  // namespace weir::server
