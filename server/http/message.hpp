#pragma once

// What the network layer and the routes hand each other.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/access/role.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {

enum class Status : std::uint16_t {
  Ok = 200,
  Created = 201,
  NoContent = 204,
  BadRequest = 400,
  Unauthorized = 401,
  Forbidden = 403,
  NotFound = 404,
  MethodNotAllowed = 405,
  NotAcceptable = 406,
  RequestTimeout = 408,
  Conflict = 409,
  Gone = 410,
  ContentTooLarge = 413,
  UriTooLong = 414,
  UnsupportedMediaType = 415,
  ExpectationFailed = 417,
  Unprocessable = 422,
  UpgradeRequired = 426,
  TooManyRequests = 429,
  HeaderTooLarge = 431,
  InternalError = 500,
  BadGateway = 502,
  Unavailable = 503,
  InsufficientStorage = 507,
};

std::string_view phraseOf(Status status);

struct Header {
  std::string name;
  std::string value;
};

struct Request {
  std::string method;
  std::string target;
  std::vector<Header> headers;  ///< Names are in lower case.
  std::string body;
  bool webSocket = false;  ///< It asks for the upgrade.
  bool secure = false;     ///< It came over TLS.
  Roles roles;             ///< What its sender may do; nothing until it is admitted.

  /// The values of a repeated header are joined by commas.
  [[nodiscard]] std::optional<std::string> header(std::string_view lowerCaseName) const;
};

/// Why a subscription is over.
struct Ending {
  enum class Cause { Removed, Failed, FellBehind, Stopping };

  Cause cause = Cause::Removed;
  std::string reason;
  std::optional<std::uint64_t> resumeAfter;
};

/// What goes out to a subscriber.
class Outflow {
public:
  struct Item {
    std::uint64_t sequence = 0;
    std::shared_ptr<const std::string> text;
  };

  struct Batch {
    std::vector<Item> items;
    std::optional<Ending> ending;  ///< Follows the items.
  };

  virtual ~Outflow() = default;

  /// Calls `receive` once, off the event loop, when there is something to send. One call may be outstanding.
  virtual void next(std::function<void(Batch)> receive) = 0;
};

/// What comes in from a WebSocket.
class Inflow {
public:
  virtual ~Inflow() = default;

  /// Takes the messages in order, and gives the answers to send. One task may be outstanding.
  virtual Task<std::vector<std::string>> receive(std::vector<std::string> messages) = 0;
};

/// With a flow, the connection becomes a WebSocket if the request asked for one, and else an event stream.
struct Response {
  Status status = Status::Ok;
  std::vector<Header> headers;
  std::string body;
  std::shared_ptr<Outflow> outflow;
  std::shared_ptr<Inflow> inflow;
};

Response makeResponse(Status status, std::string_view mediaType, std::string body);
Response jsonResponse(std::string json, Status status = Status::Ok);
Response emptyResponse(Status status = Status::NoContent);

/// The status line and the headers, with the empty line that ends them.
std::string formatHead(Status status, const std::vector<Header>& headers);

struct BodyLimit {
  std::size_t bytes = 0;
  std::string_view setting;
};

/// What is decided about a request from its header alone.
struct Admission {
  std::optional<Response> answer;  ///< With one, the body is not read and the request is not handled.
  BodyLimit bodyLimit;
  std::vector<Header> headers;  ///< For whatever answer the request gets.
};

/// Answers requests. It is called on the event loop.
class RequestHandler {
public:
  virtual ~RequestHandler() = default;

  /// For a request whose header has been read. It takes the token out of the request, and puts its roles in.
  [[nodiscard]] virtual Admission admit(Request& request) const = 0;

  /// Calls `respond` once, on any thread.
  virtual void handle(Request request, std::function<void(Response)> respond) = 0;
};

}  // namespace weir::server
