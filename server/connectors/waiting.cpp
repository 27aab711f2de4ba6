#include "server/connectors/waiting.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <array>
#include <condition_variable>
#include <future>
#include <system_error>
#include <thread>

#include "server/runtime/pause.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {

using namespace std::chrono_literals;

struct Bell::Counter {
  Counter() {
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot open a descriptor");
  }
  ~Counter() { close(descriptor); }
  Counter(const Counter&) = delete;
  Counter& operator=(const Counter&) = delete;

  const int descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
};

Bell::Bell(std::stop_token stop)
    : counter_(std::make_shared<Counter>()), stop_(std::move(stop)), onStop_(stop_, ringer()) {}

std::function<void()> Bell::ringer() const {
  return [counter = counter_] { eventfd_write(counter->descriptor, 1); };
}

short Bell::wait(std::chrono::milliseconds longest, int socket, short events) {
  std::array<pollfd, 2> watched{{{counter_->descriptor, POLLIN, 0}, {socket, events, 0}}};
  if (!stop_.stop_requested()) poll(watched.data(), watched.size(), static_cast<int>(longest.count()));
  if (eventfd_t rings = 0; watched[0].revents != 0) eventfd_read(counter_->descriptor, &rings);
  if (stop_.stop_requested()) throw Stopping();
  return watched[1].revents;
}

void Bell::runAside(std::function<void()> call) {
  std::packaged_task<void()> task(std::move(call));
  std::future<void> outcome = task.get_future();
  std::thread([task = std::move(task), ring = ringer()]() mutable {
    task();
    ring();
  }).detach();
  while (outcome.wait_for(0s) != std::future_status::ready) wait(1min);
  outcome.get();
}

void Backoff::sleep(const std::stop_token& stop) {
  if (!pause(stop, next_)) throw Stopping();
  next_ = std::min(next_ * 2, longest);
}

}  // namespace weir::server
