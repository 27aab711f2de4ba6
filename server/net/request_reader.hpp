#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "server/http/message.hpp"

namespace weir::server {

/// Parses one HTTP request from bytes as they come, within limits.
class RequestReader {
public:
  explicit RequestReader(std::size_t maxHeaderSize);
  ~RequestReader();

  /// Returns how much it took; the rest must be given again, with what follows. It stops at the end of the
  /// header, so that the request can be judged before its body is read. Throws HttpError.
  std::size_t read(std::string_view bytes);

  [[nodiscard]] bool hasStarted() const;
  [[nodiscard]] bool hasHeader() const;
  [[nodiscard]] bool isDone() const;

  // These need the header.
  [[nodiscard]] bool expectsContinue() const;
  [[nodiscard]] bool keepsAlive() const;
  [[nodiscard]] bool isHttp11() const;
  [[nodiscard]] Request& header();

  /// Must come between the header and the body. Throws HttpError if the body is announced to be larger.
  void limitBody(BodyLimit limit);

  /// How much memory the body should have before more is read. It grows in a few steps, as the body arrives.
  [[nodiscard]] std::size_t roomWanted() const;

  /// Gives the body that much, and returns how many bytes may be read without outgrowing it.
  std::size_t makeRoom();

  /// The whole request, once it is done.
  Request take();

  /// Frees what has come of a body that is refused.
  void dropBody();

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::server
