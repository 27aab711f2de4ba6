#include "server/jetstream/api.hpp"

#include <fmt/core.h>
#include <openssl/evp.h>

#include <algorithm>

namespace weir::server::nats {
namespace {

using namespace std::chrono_literals;
using nlohmann::json;

constexpr auto callTime = 2s;
constexpr auto leastAnswerTime = 300ms;
constexpr std::string_view apiPrefix = "$JS.API.STREAM.";

Message makeMessage(const std::string& subject, std::string_view body) {
  natsMsg* message = nullptr;
  check(natsMsg_Create(&message, subject.c_str(), nullptr, body.data(), static_cast<int>(body.size())));
  return Message(message);
}

std::string removalOf(std::uint64_t sequence) {
  return json{{"seq", sequence}, {"no_erase", true}}.dump();
}

std::string fromBase64(std::string_view text) {
  std::string bytes(text.size() / 4 * 3, '\0');
  if (text.size() % 4 != 0 ||
      EVP_DecodeBlock(reinterpret_cast<unsigned char*>(bytes.data()),
                      reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size())) < 0) {
    throw JetStreamError("JetStream has sent a message that is not in base64");
  }
  bytes.resize(bytes.size() - (text.ends_with("==") ? 2 : text.ends_with('=') ? 1 : 0));
  return bytes;
}

std::string_view adviceFor(ErrorCode code, std::string_view description) {
  const auto says = [&](std::string_view words) { return description.find(words) != std::string_view::npos; };
  if (code == ErrorCode::NotEnabled || code == ErrorCode::AccountWithoutJetStream) {
    return "; JetStream is not enabled for this server or account";
  }
  if (code == ErrorCode::StorageExceeded || code == ErrorCode::AccountLimits || says("no space") ||
      says("insufficient storage") || says("maximum bytes")) {
    return "; JetStream's storage is full";
  }
  if (code == ErrorCode::NoPeers || code == ErrorCode::ReplicasNeedCluster) {
    return "; there are too few NATS servers for nats-replicas";
  }
  if (code == ErrorCode::InsufficientResources) return "; JetStream's storage is full, or too few servers are up";
  if (code == ErrorCode::Unavailable) return "; too few NATS servers are up, or they are electing a leader";
  return "";
}

Refusal refusalOf(const Stream& stream, const json& error) {
  const auto code = static_cast<ErrorCode>(error.value("err_code", 0));
  const std::string description = error.value("description", "no cause given");
  return {code, fmt::format("JetStream has refused a request for the stream {}: {}{}", stream.name, description,
                            adviceFor(code, description))};
}

/// While a stream has no leader, any replica describes it. A server lists the replicas other than itself.
bool isFromLeader(const json& info) {
  const auto cluster = info.find("cluster");
  if (cluster == info.end()) return true;
  const std::string leader = cluster->value("leader", "");
  const json replicas = cluster->value("replicas", json::array());
  return !leader.empty() &&
         std::ranges::none_of(replicas, [&](const json& replica) { return replica.value("name", "") == leader; });
}

}  // namespace

Clock::time_point callDeadline() {
  return Clock::now() + callTime;
}

std::optional<JetStream::Value> storedMessageIn(const json& answer) {
  const auto message = answer.find("message");
  if (message == answer.end() || !message->is_object()) return std::nullopt;
  return JetStream::Value{fromBase64(message->value("data", "")), message->value("seq", std::uint64_t{0})};
}

JetStream::Extent extentIn(const json& info) {
  const json state = info.value("state", json::object());
  const auto number = [&](const char* key) { return state.value(key, std::uint64_t{0}); };
  return {number("messages") == 0 ? number("last_seq") + 1 : number("first_seq"), number("last_seq")};
}

bool hasFragileReplicas(const json& configuration) {
  // libnats does not tell the server's version, but this field came with 2.10.
  return configuration.value("num_replicas", 1) > 1 && !configuration.contains("compression");
}

std::uint64_t Api::publish(const Stream& stream, const std::string& subject, std::string_view bytes,
                           std::optional<std::uint64_t> expected, Clock::time_point deadline) {
  const Message message = makeMessage(subject, bytes);
  if (expected) {
    check(
        natsMsgHeader_Set(message.handle(), "Nats-Expected-Last-Subject-Sequence", std::to_string(*expected).c_str()));
  }
  const json answer = request(stream, message, deadline);
  const auto sequence = answer.value("seq", std::uint64_t{0});
  if (sequence == 0 || answer.value("stream", "") != stream.name) {
    throw JetStreamError(fmt::format("something other than the stream {} answers on {}", stream.name, subject));
  }
  return sequence;
}

std::optional<JetStream::Value> Api::message(const Stream& stream, const json& which, Clock::time_point deadline) {
  try {
    return storedMessageIn(manage("MSG.GET", stream, which.dump(), deadline));
  } catch (const Refusal& refusal) {
    if (refusal.code() != ErrorCode::NoMessage) throw;
    return std::nullopt;
  }
}

void Api::purge(const Stream& stream, std::uint64_t end, Clock::time_point deadline) {
  manage("PURGE", stream, json{{"seq", end}}.dump(), deadline);
}

void Api::remove(const Stream& stream, std::uint64_t sequence, Clock::time_point deadline) {
  try {
    manage("MSG.DELETE", stream, removalOf(sequence), deadline);
  } catch (const Refusal& refusal) {
    if (refusal.code() != ErrorCode::NotDeleted && refusal.code() != ErrorCode::SequenceNotFound) throw;
    if (message(stream, {{"seq", sequence}}, deadline)) throw;
  }
}

void Api::startRemoving(const Stream& stream, std::uint64_t sequence) {
  const std::string subject = fmt::format("{}MSG.DELETE.{}", apiPrefix, stream.name);
  check(natsConnection_PublishString(link_.await(Clock::now()).get(), subject.c_str(), removalOf(sequence).c_str()));
}

void Api::removeLast(const Stream& stream, const std::string& subject, Clock::time_point deadline) {
  if (const auto last = message(stream, {{"last_by_subj", subject}}, deadline))
    remove(stream, last->revision, deadline);
}

json Api::info(const Stream& stream, Clock::time_point deadline) {
  json info = manage("INFO", stream, "", deadline);
  if (!isFromLeader(info)) throw NoAnswer(fmt::format("the stream {} has no leader in JetStream", stream.name));
  return info;
}

void Api::create(const Stream& stream, const json& configuration, Clock::time_point deadline) {
  manage("CREATE", stream, configuration.dump(), deadline);
}

json Api::manage(std::string_view verb, const Stream& stream, std::string_view body, Clock::time_point deadline) {
  return request(stream, makeMessage(fmt::format("{}{}.{}", apiPrefix, verb, stream.name), body), deadline);
}

json Api::request(const Stream& stream, const Message& question, Clock::time_point deadline) {
  const Connection connection = link_.await(deadline - leastAnswerTime);
  const auto time = std::max(std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()), leastAnswerTime);
  natsMsg* received = nullptr;
  const natsStatus status = natsConnection_RequestMsg(&received, connection.get(), question.handle(), time.count());
  const Message reply(received);
  if (status == NATS_NO_RESPONDERS && question.subject().starts_with(apiPrefix)) {
    throw JetStreamError("JetStream is not enabled on the NATS server, or has not started; nats-server needs -js");
  }
  if (status == NATS_NO_RESPONDERS) {
    throw NoAnswer(fmt::format("the stream {} has no leader in JetStream, or is gone", stream.name));
  }
  if (status == NATS_TIMEOUT) {
    const char* complaint = nullptr;
    if (natsConnection_GetLastError(connection.get(), &complaint) == NATS_NOT_PERMITTED) {
      throw JetStreamError(fmt::format("NATS has denied authorization for a subject of the stream {}", stream.name));
    }
    throw NoAnswer(fmt::format("JetStream has not answered in time for the stream {}", stream.name));
  }
  check(status);
  json answer = json::parse(reply.body(), nullptr, false);
  if (!answer.is_object()) {
    throw JetStreamError(fmt::format("something other than JetStream answers on {}", question.subject()));
  }
  if (const auto error = answer.find("error"); error != answer.end() && error->is_object()) {
    throw refusalOf(stream, *error);
  }
  return answer;
}

}  // namespace weir::server::nats
