#pragma once

// Owners of libnats' objects.

#include <nats/nats.h>

#include <memory>
#include <string>
#include <string_view>

namespace weir::server::nats {

template <auto destroy>
struct Destroyer {
  void operator()(auto* handle) const { destroy(handle); }
};

using OptionsHandle = std::unique_ptr<natsOptions, Destroyer<natsOptions_Destroy>>;
using ConnectionHandle = std::unique_ptr<natsConnection, Destroyer<natsConnection_Destroy>>;
using SubscriptionHandle = std::unique_ptr<natsSubscription, Destroyer<natsSubscription_Destroy>>;

class Message {
public:
  explicit Message(natsMsg* owned) : handle_(owned) {}

  [[nodiscard]] natsMsg* handle() const { return handle_.get(); }
  [[nodiscard]] std::string_view subject() const { return natsMsg_GetSubject(handle()); }

  [[nodiscard]] std::string_view body() const {
    return {natsMsg_GetData(handle()), static_cast<std::size_t>(natsMsg_GetDataLength(handle()))};
  }

  /// Empty if there is none.
  [[nodiscard]] std::string_view header(const char* name) const {
    const char* value = nullptr;
    return natsMsgHeader_Get(handle(), name, &value) == NATS_OK ? value : "";
  }

private:
  std::unique_ptr<natsMsg, Destroyer<natsMsg_Destroy>> handle_;
};

/// What libnats says of the call that has just failed on this thread.
std::string causeOf(natsStatus status);

/// Throws JetStreamError unless the call has succeeded.
void check(natsStatus status);

}  // namespace weir::server::nats
