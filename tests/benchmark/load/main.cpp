// Drives a server on loopback, and prints the seconds that it measured. It is also the bare server to compare with.

#include <deque>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/benchmark/load/drivers.hpp"
#include "tests/benchmark/load/messages.hpp"

namespace weir::benchmark {
namespace {

constexpr const char* usage = R"(usage: generate_load post PORT[,PORT...] TARGET FILE BYTES_PER_REQUEST
       generate_load send PORT TARGET FILE MESSAGES_PER_WRITE
       generate_load delay PORT TARGET FILE ELEMENTS_PER_SECOND RESULTS_TARGET
       generate_load subscribe PORT TARGET SUBSCRIBERS REPORTS
       generate_load discard|echo)";

std::deque<LocalServer> serversAt(const std::string& ports) {
  std::deque<LocalServer> servers;
  std::istringstream list(ports);
  for (std::string port; std::getline(list, port, ',');)
    servers.emplace_back(static_cast<std::uint16_t>(std::stoul(port)));
  return servers;
}

void run(const std::vector<std::string>& arguments) {
  const auto is = [&arguments](std::string_view command, std::size_t operands) {
    return arguments.size() == operands + 1 && arguments[0] == command;
  };
  if (is("discard", 0)) return serveBare(BareReply::None);
  if (is("echo", 0)) return serveBare(BareReply::Echo);
  if (!is("post", 4) && !is("send", 4) && !is("delay", 5) && !is("subscribe", 4)) throw std::invalid_argument(usage);

  std::deque<LocalServer> servers = serversAt(arguments[1]);
  if (servers.empty() || (servers.size() > 1 && !is("post", 4))) throw std::invalid_argument(usage);
  LocalServer& server = servers.front();
  const std::string& target = arguments[2];
  const std::size_t amount = std::stoul(arguments[4]);
  if (is("subscribe", 4)) return subscribe(server, target, std::stoul(arguments[3]), amount, std::cout);

  const std::string text = readFile(arguments[3]);
  if (is("post", 4)) std::cout << post(servers, target, text, amount).count() << '\n';
  if (is("send", 4)) std::cout << send(server, target, text, amount).count() << '\n';
  if (is("delay", 5)) std::cout << measureDelay(server, target, arguments[5], text, amount).count() << '\n';
}

}  // namespace
}  // namespace weir::benchmark

int main(int argc, char** argv) {
  try {
    weir::benchmark::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "generate_load: " << error.what() << '\n';
    return 1;
  }
}
