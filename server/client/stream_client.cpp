#include "server/client/stream_client.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>
#include <thread>

#include "grammar/input_error.hpp"

namespace weir {
namespace {

using nlohmann::json;

constexpr unsigned statusOk = 200;
constexpr unsigned statusConflict = 409;
constexpr unsigned statusTooManyRequests = 429;
constexpr int mostAttempts = 20;
constexpr unsigned longestPauseSeconds = 60;
constexpr std::size_t longestQuote = 200;

json bodyOf(const HttpReply& reply) {
  return json::parse(reply.body, nullptr, false);
}

[[noreturn]] void refused(const HttpReply& reply) {
  const json body = bodyOf(reply);
  const bool explained = body.contains("detail") && body["detail"].is_string();
  throw std::runtime_error(
      fmt::format("the server answered {}: {}", reply.status,
                  explained ? body["detail"].get<std::string>() : reply.body.substr(0, longestQuote)));
}

}  // namespace

StreamClient::StreamClient(const HttpUrl& url, const Credentials& credentials)
    : http_(url, credentials), path_(url.path) {
  const std::size_t slash = path_.rfind('/');
  if (slash == std::string::npos || !path_.substr(0, slash).ends_with("/streams") || path_.ends_with('/')) {
    throw InputError(fmt::format("a stream's URL is {}://{}/streams/NAME, with the name percent-encoded",
                                 url.secure ? "https" : "http", url.authority));
  }
}

HttpReply StreamClient::post(std::string_view target, std::string_view contentType, std::string_view body) {
  for (int attempt = 1;; ++attempt) {
    HttpReply reply = http_.post(target, contentType, body);
    if (reply.status != statusTooManyRequests || attempt == mostAttempts) return reply;
    unsigned seconds = 1;
    std::from_chars(reply.retryAfter.data(), reply.retryAfter.data() + reply.retryAfter.size(), seconds);
    std::this_thread::sleep_for(std::chrono::seconds(std::min(seconds, longestPauseSeconds)));
  }
}

FeedCounts StreamClient::feed(std::string_view trig) {
  const HttpReply reply = post(path_, "application/trig", trig);
  const json body = bodyOf(reply);
  // A conflict that counts late elements means that all of them were.
  if ((reply.status != statusOk && reply.status != statusConflict) || !body.contains("late")) refused(reply);
  const auto count = [&body](const char* name) { return body.value(name, std::uint64_t{0}); };
  return {count("elements"), count("triples"), count("late")};
}

void StreamClient::complete(Instant through) {
  const HttpReply reply = post(path_ + "/progress?through=" + formatInstant(through), {}, {});
  if (reply.status / 100 != 2) refused(reply);
}

}  // namespace weir
