#pragma once

#include "server/http/message.hpp"
#include "server/routes/services.hpp"

namespace weir::server {

/// Gives each request to its route, and turns what the route throws into a problem.
class Router : public RequestHandler {
public:
  explicit Router(Services& services) : services_(services) {}

  [[nodiscard]] BodyLimit bodyLimit(const Request& request) const override;
  void handle(Request request, std::function<void(Response)> respond) override;

private:
  Services& services_;
};

}  // namespace weir::server
