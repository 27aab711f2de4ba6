#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "server/http/message.hpp"

namespace weir::server {

/// Parses one HTTP request from bytes as they come, within limits.
class RequestReader {
public:
  RequestReader(std::size_t maxHeaderSize, const RequestHandler& handler);
  ~RequestReader();

  /// Returns how much it took; the rest must be given again, with what follows. Throws HttpError.
  std::size_t read(std::string_view bytes);

  [[nodiscard]] bool hasStarted() const;
  [[nodiscard]] bool hasHeader() const;
  [[nodiscard]] bool isDone() const;

  // These need the header.
  [[nodiscard]] bool expectsContinue() const;
  [[nodiscard]] bool keepsAlive() const;
  [[nodiscard]] bool isHttp11() const;
  [[nodiscard]] const Request& header() const;

  /// The whole request, once it is done.
  Request take();

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::server
