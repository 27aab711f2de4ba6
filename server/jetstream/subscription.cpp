#include "server/jetstream/subscription.hpp"

namespace weir::server::nats {
namespace {

constexpr int mostPendingMessages = 65536;
constexpr int mostPendingBytes = 64 << 20;
constexpr int waitMilliseconds = 1000;

}  // namespace

std::string newInbox() {
  natsInbox* inbox = nullptr;
  check(natsInbox_Create(&inbox));
  const std::unique_ptr<natsInbox, Destroyer<natsInbox_Destroy>> owner(inbox);
  return inbox;
}

SubscriptionHandle subscribe(natsConnection* connection, const std::string& subject) {
  natsSubscription* made = nullptr;
  check(natsConnection_SubscribeSync(&made, connection, subject.c_str()));
  SubscriptionHandle subscription(made);
  check(natsSubscription_SetPendingLimits(made, mostPendingMessages, mostPendingBytes));
  return subscription;
}

Subscription::Subscription(natsConnection* connection, const std::string& subject, std::function<void(Message)> receive)
    : handle_(subscribe(connection, subject)),
      thread_([this, receive = std::move(receive)](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
          natsMsg* message = nullptr;
          const natsStatus status = natsSubscription_NextMsg(&message, handle_.get(), waitMilliseconds);
          if (status == NATS_OK) {
            receive(Message(message));
          } else if (status != NATS_TIMEOUT && status != NATS_SLOW_CONSUMER && status != NATS_NO_RESPONDERS) {
            return;
          }
        }
      }) {}

Subscription::~Subscription() {
  thread_.request_stop();
  natsSubscription_Unsubscribe(handle_.get());  // Wakes the thread.
}

}  // namespace weir::server::nats
