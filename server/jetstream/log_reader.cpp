#include "server/jetstream/log_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace weir::server::nats {
namespace {

// NATS drops a client for which 64 MiB are waiting.
constexpr std::size_t mostAskedBytes = std::size_t{32} << 20;
constexpr std::size_t mostQuestions = 64;

std::optional<std::uint64_t> numberIn(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc{} && end == text.end() ? std::optional(number) : std::nullopt;
}

}  // namespace

std::optional<std::string> LogReader::read(std::uint64_t sequence, std::chrono::milliseconds patience) {
  if (sequence == 0) return std::nullopt;
  const Clock::time_point deadline = Clock::now() + patience;
  const std::size_t width = std::clamp<std::size_t>(mostAskedBytes / link_.maxPayload(), 2, mostQuestions);
  std::unique_lock lock(mutex_);
  while (true) {
    if (auto bytes = window_.take(sequence, Clock::now())) return bytes;
    const std::uint64_t seen = changes_;
    lock.unlock();
    attach(std::min(deadline, callDeadline()));
    lock.lock();
    const auto questions = window_.questions(width, Clock::now());
    lock.unlock();
    for (const ReadWindow::Question& question : questions) ask(question);
    lock.lock();
    changed_.wait_until(lock, std::min(deadline, window_.nextPoll()), [&] { return changes_ != seen; });
    if (Clock::now() >= deadline) return window_.take(sequence, Clock::now());
  }
}

void LogReader::exists(std::uint64_t sequence) {
  const std::scoped_lock lock(mutex_);
  window_.exists(sequence);
}

void LogReader::follow(const OpenedLog& log) {
  asksOnlyLeader_ = log.hasFragileReplicas;
  update([&] {
    if (std::exchange(id_, log.id) != log.id) window_ = {};
  });
}

void LogReader::attach(Clock::time_point deadline) {
  if (Connection current = link_.await(deadline); current != connection_) {
    pushes_.reset();
    answers_.reset();
    inbox_ = newInbox();
    answers_.emplace(current.get(), inbox_ + ".*", [this](const Message& message) { receiveAnswer(message); });
    connection_ = std::move(current);
    update([this] { window_.forgetQuestions(); });
  }
  std::unique_lock lock(mutex_);
  const bool wantsPushes = window_.wantsPushes();
  if (wantsPushes == pushes_.has_value()) return;
  window_.pollNow();
  lock.unlock();
  if (wantsPushes) {
    pushes_.emplace(connection_.get(), names_.pushes, [this](const Message& message) { receivePush(message); });
  } else {
    pushes_.reset();
  }
}

void LogReader::ask(const ReadWindow::Question& question) {
  const std::string subject =
      (question.forLeader || asksOnlyLeader_ ? "$JS.API.STREAM.MSG.GET." : "$JS.API.DIRECT.GET.") + names_.log.name;
  // A miss does not say which message was asked for, so the subject of the answer does.
  const std::string replyTo = fmt::format("{}.{}", inbox_, question.sequence);
  const std::string body = fmt::format(R"({{"seq":{}}})", question.sequence);
  check(natsConnection_PublishRequestString(connection_.get(), subject.c_str(), replyTo.c_str(), body.c_str()));
}

void LogReader::receivePush(const Message& message) {
  if (const auto sequence = sequenceOf(message)) update([&] { window_.pushed(*sequence, message.body()); });
}

void LogReader::receiveAnswer(const Message& message) {
  const auto asked = numberIn(message.subject().substr(message.subject().rfind('.') + 1));
  if (!asked) return;
  if (sequenceOf(message) == asked) return update([&] { window_.fetched(*asked, message.body()); });
  if (message.header("Status") == "404") return update([&] { window_.missed(*asked); });
  try {
    const auto answer = nlohmann::json::parse(message.body());
    if (const auto stored = storedMessageIn(answer); stored && stored->revision == asked) {
      update([&] { window_.fetched(*asked, stored->bytes); });
    } else if (answer.at("error").at("err_code") == ErrorCode::NoMessage) {
      update([&] { window_.missed(*asked); });
    }
  } catch (const std::exception&) {
    return;  // It counts as no answer, and the next poll asks again.
  }
}

std::optional<std::uint64_t> LogReader::sequenceOf(const Message& message) const {
  if (message.header("Nats-Stream") != names_.log.name) return std::nullopt;
  return numberIn(message.header("Nats-Sequence"));
}

void LogReader::update(const std::function<void()>& change) {
  {
    const std::scoped_lock lock(mutex_);
    change();
    ++changes_;
  }
  changed_.notify_one();
}

}  // namespace weir::server::nats
