#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/settings.hpp"
#include "server/http/message.hpp"

namespace weir::server {

/// Whether the text is a numeric address of the loopback interface.
bool isLoopbackAddress(const std::string& text);

/// Keeps out the pages of other sites, which a browser lets send requests to any address, and does CORS for those that
/// are allowed.
class Sites {
public:
  Sites(const config::Settings& settings, bool onLoopback);

  /// Its answer is a refusal, or the answer to a preflight.
  [[nodiscard]] Admission admit(const Request& request) const;

private:
  [[nodiscard]] bool allowsHost(std::string_view authority) const;

  std::vector<std::string> origins_;
  std::vector<std::string> hosts_;
  bool onLoopback_;
};

}  // namespace weir::server
