#include "server/http/message.hpp"

#include <fmt/chrono.h>

#include <ctime>

namespace weir::server {

std::string_view phraseOf(Status status) {
  switch (status) {
    case Status::Ok: return "OK";
    case Status::Created: return "Created";
    case Status::NoContent: return "No Content";
    case Status::BadRequest: return "Bad Request";
    case Status::Unauthorized: return "Unauthorized";
    case Status::Forbidden: return "Forbidden";
    case Status::NotFound: return "Not Found";
    case Status::MethodNotAllowed: return "Method Not Allowed";
    case Status::NotAcceptable: return "Not Acceptable";
    case Status::RequestTimeout: return "Request Timeout";
    case Status::Conflict: return "Conflict";
    case Status::Gone: return "Gone";
    case Status::ContentTooLarge: return "Content Too Large";
    case Status::UriTooLong: return "URI Too Long";
    case Status::UnsupportedMediaType: return "Unsupported Media Type";
    case Status::ExpectationFailed: return "Expectation Failed";
    case Status::Unprocessable: return "Unprocessable Content";
    case Status::UpgradeRequired: return "Upgrade Required";
    case Status::TooManyRequests: return "Too Many Requests";
    case Status::HeaderTooLarge: return "Request Header Fields Too Large";
    case Status::InternalError: return "Internal Server Error";
    case Status::BadGateway: return "Bad Gateway";
    case Status::Unavailable: return "Service Unavailable";
    case Status::InsufficientStorage: return "Insufficient Storage";
  }
  return {};
}

std::optional<std::string> Request::header(std::string_view lowerCaseName) const {
  std::optional<std::string> joined;
  for (const Header& each : headers) {
    if (each.name != lowerCaseName) continue;
    if (joined) {
      joined->append(", ").append(each.value);
    } else {
      joined = each.value;
    }
  }
  return joined;
}

Response makeResponse(Status status, std::string_view mediaType, std::string body) {
  Response response = emptyResponse(status);
  response.headers.push_back({"Content-Type", std::string(mediaType)});
  if (mediaType.starts_with("text/")) response.headers.back().value += "; charset=utf-8";
  response.body = std::move(body);
  return response;
}

Response jsonResponse(std::string json, Status status) {
  return makeResponse(status, "application/json", std::move(json) + '\n');
}

Response emptyResponse(Status status) {
  Response response;
  response.status = status;
  return response;
}

std::string formatHead(Status status, const std::vector<Header>& headers) {
  // `nosniff` keeps a browser from taking users' data for a page.
  std::string head =
      fmt::format("HTTP/1.1 {} {}\r\nDate: {:%a, %d %b %Y %T} GMT\r\nX-Content-Type-Options: nosniff\r\n",
                  static_cast<int>(status), phraseOf(status), fmt::gmtime(std::time(nullptr)));
  for (const Header& header : headers) head.append(header.name).append(": ").append(header.value).append("\r\n");
  return head + "\r\n";
}

}  // namespace weir::server
