#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <future>
#include <nlohmann/json.hpp>
#include <random>

#include "server/http/text.hpp"
#include "server/runtime/log_line.hpp"
#include "server/runtime/log_output.hpp"
#include "server/runtime/log_throttle.hpp"
#include "tests/support/catch.hpp"

using namespace weir::server;
using namespace std::chrono_literals;

namespace {

constexpr std::chrono::system_clock::time_point someTime(86'400s + 7ms + 999us);

std::string noticeOf(std::uint64_t dropped) {
  return "dropped " + std::to_string(dropped) + '\n';
}

std::string readAll(int descriptor) {
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(descriptor, buffer.data(), buffer.size())) > 0;) {
    text.append(buffer.data(), static_cast<std::size_t>(size));
  }
  return text;
}

}  // namespace

TEST_CASE("a log line has the time in UTC, the level and the message") {
  CHECK(logLine(LogFormat::Text, someTime, LogLevel::Warning, "é\n\"") ==
        "1970-01-02T00:00:00.007Z warning é\\x0A\"\n");
  CHECK(logLine(LogFormat::Json, someTime, LogLevel::Info, "é\n\"\xFF") ==
        R"({"time":"1970-01-02T00:00:00.007Z","level":"info","message":"\u00e9\n\"\ufffd"})"
        "\n");
  CHECK(logLine(LogFormat::Text, someTime, LogLevel::Info, std::string(1 << 20, 'a')).size() < 4096);
  CHECK(logLevelNamed("warn") == LogLevel::Warning);
  CHECK(logLevelNamed("off") == LogLevel::Off);
}

TEST_CASE("any bytes make one printable line") {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed)
  for (int round = 0; round < 500; ++round) {
    std::string message(random() % 20, ' ');
    for (char& c : message) c = static_cast<char>(random());
    for (const LogFormat format : {LogFormat::Text, LogFormat::Json}) {
      std::string line = logLine(format, someTime, LogLevel::Error, message);
      line.pop_back();
      CHECK(isPrintable(line));
      CHECK(nlohmann::json::accept(line) == (format == LogFormat::Json));
    }
  }
}

TEST_CASE("the throttle counts what it holds back, and starts afresh in each period") {
  LogThrottle throttle({.period = 60s, .linesPerSubject = 2, .subjects = 2});
  const LogThrottle::Time start(100s);
  std::string admitted;
  for (const char* subject : {"a", "a", "a", "b", "c", "a", "d", "b"}) {
    if (throttle.admits(subject, start)) admitted += subject;
  }
  CHECK(admitted == "aabb");
  CHECK(throttle.endPeriodIfOver(start + 59s).empty());
  CHECK(throttle.endPeriodIfOver(start + 60s) == LogThrottle::Counts{{"a", 2}, {"other subjects", 2}});
  CHECK(throttle.admits("a", start + 61s));
  CHECK(throttle.admits("c", start + 61s));
  CHECK(throttle.endPeriodIfOver(LogThrottle::Time::max()).empty());
}

TEST_CASE("each line for a pipe that is read late arrives in order, or is counted at its place") {
  std::array<int, 2> ends{};
  REQUIRE(pipe2(ends.data(), 0) == 0);
  REQUIRE(fcntl(ends[1], F_SETFL, GENERATE(0, O_NONBLOCK)) == 0);
  constexpr std::uint64_t lines = 3000;
  std::future<std::string> text;
  std::uint64_t dropped = 0;
  {
    LogOutput output(ends[1], 10'000, noticeOf);
    for (std::uint64_t n = 0; n < lines; ++n) output.write(std::to_string(n) + std::string(1000, ' ') + '\n');
    dropped = output.dropped();
    text = std::async(std::launch::async, readAll, ends[0]);
  }
  close(ends[1]);
  const std::string all = text.get();
  close(ends[0]);

  std::uint64_t next = 0;
  std::uint64_t told = 0;
  for (const std::string_view line : split(trimmed(all), '\n')) {
    if (line.starts_with("dropped ")) {
      const std::uint64_t count = std::stoull(std::string(line.substr(8)));
      told += count;
      next += count;
    } else {
      CHECK(std::stoull(std::string(line)) == next++);
    }
  }
  CHECK(next == lines);
  CHECK(told == dropped);
  CHECK(dropped > 0);
}
