#include "tests/benchmark/load/drivers.hpp"

#include <algorithm>
#include <deque>
#include <future>
#include <optional>
#include <stdexcept>
#include <thread>

#include "tests/benchmark/load/messages.hpp"

namespace weir::benchmark {
namespace {

using Clock = std::chrono::steady_clock;

/// Returns when each frame went out.
std::vector<Clock::time_point> sendAtRate(WebSocket& socket, const std::vector<std::string>& frames, std::size_t rate) {
  const Clock::duration gap = Clock::duration(std::chrono::seconds(1)) / static_cast<Clock::rep>(rate);
  std::vector<Clock::time_point> times(frames.size());
  Clock::time_point due = Clock::now();
  for (std::size_t number = 0; number < frames.size(); ++number) {
    std::this_thread::sleep_until(due += gap);
    times[number] = Clock::now();
    socket.sendFrames(frames[number]);
  }
  return times;
}

/// Returns when the message about each element came.
std::vector<Clock::time_point> receiveFor(WebSocket& socket, const std::vector<std::string_view>& elements) {
  std::vector<Clock::time_point> times(elements.size());
  for (std::size_t number = 0; number < elements.size(); ++number) {
    const std::string_view message = socket.receive();
    times[number] = Clock::now();
    if (message.find(lastObject(elements[number])) == std::string_view::npos) {
      throw std::runtime_error("message " + std::to_string(number + 1) + " is not about its element");
    }
  }
  return times;
}

}  // namespace

Seconds post(std::deque<LocalServer>& servers, const std::string& target, std::string_view text,
             std::size_t pieceSize) {
  const std::vector<std::string_view> pieces = cutIntoPieces(text, pieceSize);
  std::deque<HttpConnection> connections(servers.begin(), servers.end());
  const Clock::time_point start = Clock::now();
  for (std::size_t number = 0; number < pieces.size(); ++number) {
    connections[number % connections.size()].postQuads(target, pieces[number]);
  }
  return Clock::now() - start;
}

Seconds send(LocalServer& server, const std::string& target, std::string_view text, std::size_t messagesPerWrite) {
  const std::vector<std::string> writes = frame(cutIntoElements(text), messagesPerWrite);
  WebSocket socket(server, target);
  const Clock::time_point start = Clock::now();
  for (const std::string& frames : writes) socket.sendFrames(frames);
  socket.close();
  return Clock::now() - start;
}

Seconds measureDelay(LocalServer& server, const std::string& input, const std::string& output, std::string_view text,
                     std::size_t rate) {
  const std::vector<std::string_view> elements = cutIntoElements(text);
  if (elements.empty() || rate == 0) throw std::invalid_argument("there is nothing to send");
  const std::vector<std::string> frames = frame(elements, 1);
  WebSocket sender(server, input);
  std::optional<WebSocket> subscriber;
  if (output != input) subscriber.emplace(server, output);

  auto sending = std::async(std::launch::async, [&] { return sendAtRate(sender, frames, rate); });
  const std::vector<Clock::time_point> received = receiveFor(subscriber ? *subscriber : sender, elements);
  const std::vector<Clock::time_point> sent = sending.get();

  std::vector<Clock::duration> delays(elements.size());
  std::ranges::transform(received, sent, delays.begin(), std::minus{});
  std::ranges::sort(delays);
  return delays[delays.size() * 99 / 100];
}

void subscribe(LocalServer& server, const std::string& target, std::size_t subscribers, std::size_t reports,
               std::ostream& out) {
  WebSocket first(server, target);
  std::deque<WebSocket> others;
  while (others.size() + 1 < subscribers) others.emplace_back(server, target);
  out << "ready\n" << std::flush;
  for (std::size_t number = 1; number <= reports; ++number) {
    const std::string_view report = first.receive();
    for (WebSocket& other : others) {
      if (other.receive() != report) throw std::runtime_error("subscribers differ on report " + std::to_string(number));
    }
    out << report << (report.ends_with('\n') ? "" : "\n");
  }
}

}  // namespace weir::benchmark
