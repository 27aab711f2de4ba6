#include "tests/server/jetstream/nats_server.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <thread>

#include "server/jetstream/link.hpp"

namespace weir::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

std::string contentOf(const fs::path& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string natsProgram() {
  if (const char* named = secure_getenv("TEST_NATS_SERVER")) return named;
  const fs::path unpacked = fs::read_symlink("/proc/self/exe").parent_path().parent_path() / "tools" / "nats-server";
  return fs::exists(unpacked) ? unpacked.string() : "nats-server";
}

pid_t spawn(std::vector<std::string> arguments, const fs::path& output) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(), [](std::string& argument) { return argument.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t process = 0;
  const int error = posix_spawnp(&process, pointers.front(), &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + arguments.front() + "; run scripts/setup test");
  return process;
}

}  // namespace

TemporaryFolder::TemporaryFolder() {
  std::string name = fs::temp_directory_path() / "weir-nats-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

int freePort() {
  const int probe = socket(AF_INET, SOCK_STREAM, 0);
  if (probe < 0) throw std::runtime_error("cannot make a socket");
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* general = reinterpret_cast<sockaddr*>(&address);
  const bool isBound = bind(probe, general, size) == 0 && getsockname(probe, general, &size) == 0;
  close(probe);
  if (!isBound) throw std::runtime_error("no port is free");
  return ntohs(address.sin_port);
}

void run(const std::vector<std::string>& arguments, const fs::path& output) {
  int status = 0;
  waitpid(spawn(arguments, output), &status, 0);
  if (status != 0) throw std::runtime_error(arguments.front() + " has failed: " + contentOf(output));
}

NatsServer::NatsServer(const std::string& config) : port_(freePort()) {
  std::ofstream(folder_.path / "nats.conf") << "listen: 127.0.0.1:" << port_ << '\n' << config << '\n';
  start();
}

NatsServer::~NatsServer() {
  kill();
}

void NatsServer::start() {
  const fs::path log = folder_.path / "log";
  process_ = spawn({natsProgram(), "-c", folder_.path / "nats.conf", "-sd", folder_.path}, log);
  for (int waits = 0; !has(contentOf(log), "Server is ready"); ++waits) {
    if (waits == 3000 || waitpid(process_, nullptr, WNOHANG) != 0) {
      if (waits == 3000) kill();
      process_ = 0;
      throw std::runtime_error("nats-server has not started: " + contentOf(log));
    }
    std::this_thread::sleep_for(10ms);
  }
}

void NatsServer::kill() {
  if (process_ == 0) return;
  ::kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
  process_ = 0;
}

void NatsServer::freeze() const {
  ::kill(process_, SIGSTOP);
  waitpid(process_, nullptr, WUNTRACED);
}

std::string NatsServer::url(const std::string& login) const {
  return "nats://" + (login.empty() ? "" : login + '@') + "127.0.0.1:" + std::to_string(port_);
}

config::Settings NatsServer::settings() const {
  return {.nats = {url()}, .clusterName = "weir", .natsReplicas = 1};
}

std::string NatsServer::request(const std::string& subject, const std::string& body) const {
  namespace nats = server::nats;
  server::Log log("off");
  nats::Link link(settings(), log);
  link.start();
  natsMsg* reply = nullptr;
  nats::check(natsConnection_RequestString(&reply, link.await(nats::Clock::now() + 10s).get(), subject.c_str(),
                                           body.c_str(), 10'000));
  return std::string(nats::Message(reply).body());
}

Node::Node(const config::Settings& settings) : stores(settings, log), id(retried([this] { return stores.open(); })) {}

std::string errorOf(const std::function<void()>& call) {
  try {
    call();
  } catch (const server::JetStreamError& error) {
    return error.what();
  }
  return "no error";
}

std::string errorOfOpening(const config::Settings& settings) {
  server::Log log("off");
  return errorOf([&] { server::JetStream(settings, log).open(); });
}

std::string standardErrorOf(const std::function<void()>& call) {
  const TemporaryFolder folder;
  const fs::path path = folder.path / "stderr";
  const auto restore = [](const int* original) {
    dup2(*original, STDERR_FILENO);
    close(*original);
  };
  const int original = dup(STDERR_FILENO);
  const std::unique_ptr<const int, decltype(restore)> restorer(&original);
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  dup2(file, STDERR_FILENO);
  close(file);
  call();
  return contentOf(path);
}

}  // namespace weir::test
