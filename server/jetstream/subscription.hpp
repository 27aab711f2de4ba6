#pragma once

#include <functional>
#include <string>
#include <thread>

#include "server/jetstream/handles.hpp"

namespace weir::server::nats {

/// A subject that nobody else uses.
std::string newInbox();

SubscriptionHandle subscribe(natsConnection* connection, const std::string& subject);

/// Hands a subject's messages to a function, on a thread of its own. Unlike a callback of libnats, the function is
/// never called once this is destroyed.
class Subscription {
public:
  Subscription(natsConnection* connection, const std::string& subject, std::function<void(Message)> receive);
  ~Subscription();
  Subscription(const Subscription&) = delete;
  Subscription& operator=(const Subscription&) = delete;

private:
  SubscriptionHandle handle_;
  std::jthread thread_;
};

}  // namespace weir::server::nats
