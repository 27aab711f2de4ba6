#pragma once

#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "server/http/message.hpp"

namespace weir::server {

/// A refusal that has a status of its own.
class HttpError : public std::runtime_error {
public:
  HttpError(Status status, const std::string& detail) : std::runtime_error(detail), status_(status) {}

  [[nodiscard]] Status status() const { return status_; }

private:
  Status status_;
};

/// An error as RFC 9457 reports it.
struct Problem {
  Status status = Status::InternalError;
  std::string detail;
  std::string excerpt;
  std::vector<std::pair<std::string, std::uint64_t>> numbers;  ///< Further members, such as `line`.
};

/// An exception that is nobody's mistake but the server's gives status 500.
Problem problemOf(const std::exception_ptr& error);

std::string toJson(const Problem& problem);
std::string toJson(const Ending& ending);

Response problemResponse(const Problem& problem);

}  // namespace weir::server
