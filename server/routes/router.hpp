#pragma once

#include "server/access/gate.hpp"
#include "server/http/message.hpp"
#include "server/routes/services.hpp"

namespace weir::server {

/// Gives each request to its route, and turns what the route throws into a problem.
class Router : public RequestHandler {
public:
  Router(Services& services, const Gate& gate) : services_(services), gate_(gate) {}

  [[nodiscard]] Admission admit(Request& request) const override;
  void handle(Request request, std::function<void(Response)> respond) override;

private:
  Services& services_;
  const Gate& gate_;
};

}  // namespace weir::server
