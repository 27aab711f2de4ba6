#include "server/net/request_reader.hpp"

#include <boost/beast/http/parser.hpp>
#include <limits>

#include "config/values.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {

namespace http = boost::beast::http;

namespace {

constexpr std::size_t smallestRead = std::size_t{4} << 10;
constexpr std::size_t growthFactor = 4;

/// Beast's string_body would allocate all that Content-Length announces at the first byte.
struct GrowingBody {
  using value_type = std::string;

  class reader {
  public:
    template <typename Header>
    reader(Header& /*header*/, value_type& body) : body_(body) {}

    static void init(const boost::optional<std::uint64_t>& /*length*/, boost::beast::error_code& error) { error = {}; }
    static void finish(boost::beast::error_code& error) { error = {}; }

    std::size_t put(boost::asio::const_buffer bytes, boost::beast::error_code& error) {
      error = {};
      body_.append(static_cast<const char*>(bytes.data()), bytes.size());
      return bytes.size();
    }

  private:
    value_type& body_;
  };
};

}  // namespace

struct RequestReader::State {
  explicit State(std::size_t headerLimit) : maxHeaderSize(headerLimit) {
    parser.header_limit(static_cast<std::uint32_t>(maxHeaderSize));
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());  // The route's limit follows the header.
    parser.on_chunk_header(onChunk);
  }

  /// One step of the parser. Returns 0 if it needs more.
  std::size_t put(std::string_view bytes) {
    boost::beast::error_code error;
    std::size_t used = 0;
    try {
      used = parser.put(boost::asio::const_buffer(bytes.data(), bytes.size()), error);
    } catch (const std::length_error&) {
      // Beast throws on a field of 64 KiB, whatever its limits say.
      throw HttpError(Status::HeaderTooLarge, "a header or trailer field is larger than 64KiB");
    }
    if (error == http::error::body_limit) refuseBody();
    if (error == http::error::header_limit) refuseHeader(bytes);
    if (error && error != http::error::need_more) {
      throw HttpError(Status::BadRequest, "this is not a valid HTTP/1.1 request: " + error.message());
    }
    // Beast limits neither chunk extensions nor trailers, so they share the header's limit.
    if (!hasHeader || parser.is_done()) framingBytes += hasHeader && !parser.chunked() ? 0 : used;
    const std::size_t waiting = error ? bytes.size() - used : 0;
    if (framingBytes + waiting > maxHeaderSize) refuseHeader(bytes);
    if (!hasHeader && parser.is_header_done()) acceptHeader();
    return used;
  }

  void acceptHeader() {
    const auto& message = parser.get();
    request.method = message.method_string();
    request.target = message.target();
    for (const auto& field : message) request.headers.push_back({lowerCase(field.name_string()), field.value()});
    request.webSocket = message.method() == http::verb::get && message.version() >= 11 &&
                        http::token_list(message[http::field::upgrade]).exists("websocket");
    hasHeader = true;

    // Beast takes a body in another coding for no body, and would read it as the next request.
    if (const auto coding = request.header("transfer-encoding"); coding && lowerCase(*coding) != "chunked") {
      throw HttpError(Status::BadRequest, "the Transfer-Encoding " + quote(*coding) + " is not supported");
    }
    if (const auto expect = request.header("expect")) {
      if (lowerCase(*expect) != "100-continue")
        throw HttpError(Status::ExpectationFailed, "cannot meet " + quote(*expect));
      expectsContinue = message.version() >= 11;
    }
  }

  [[noreturn]] void refuseBody() const {
    throw HttpError(Status::ContentTooLarge, "the body is larger than " + config::formatSize(bodyLimit.bytes) +
                                                 ", the setting " + std::string(bodyLimit.setting));
  }

  [[noreturn]] void refuseHeader(std::string_view bytes) const {
    const std::string limit = " than " + config::formatSize(maxHeaderSize) + ", the setting max-header-size";
    if (hasHeader)
      throw HttpError(Status::HeaderTooLarge, "the header, chunk extensions and trailers are larger" + limit);
    if (framingBytes == 0 && bytes.find('\n') >= maxHeaderSize) {
      throw HttpError(Status::UriTooLong, "the URL is longer" + limit + "; send a long query with POST");
    }
    throw HttpError(Status::HeaderTooLarge, "the header is larger" + limit);
  }

  std::size_t maxHeaderSize;
  std::size_t framingBytes = 0;
  std::function<void(std::uint64_t, boost::beast::string_view, boost::beast::error_code&)> onChunk =
      [this](std::uint64_t, boost::beast::string_view extensions, boost::beast::error_code&) {
        framingBytes += extensions.size();
      };
  http::request_parser<GrowingBody> parser;
  Request request;
  BodyLimit bodyLimit;
  std::size_t mostBytes = 0;  ///< The room that the body may come to need.
  bool hasHeader = false;
  bool expectsContinue = false;
};

RequestReader::RequestReader(std::size_t maxHeaderSize) : state_(std::make_unique<State>(maxHeaderSize)) {}

RequestReader::~RequestReader() = default;

std::size_t RequestReader::read(std::string_view bytes) {
  // RFC 9112 §2.2: some clients send an empty line after a body.
  std::size_t used = hasStarted() ? 0 : std::min(bytes.find_first_not_of("\r\n"), bytes.size());
  const bool hadHeader = hasHeader();
  while (used < bytes.size() && !isDone() && hasHeader() == hadHeader) {
    const std::size_t step = state_->put(bytes.substr(used));
    if (step == 0) break;
    used += step;
  }
  return used;
}

bool RequestReader::hasStarted() const {
  return state_->parser.got_some();
}

bool RequestReader::hasHeader() const {
  return state_->hasHeader;
}

bool RequestReader::isDone() const {
  return state_->parser.is_done();
}

bool RequestReader::expectsContinue() const {
  return state_->expectsContinue;
}

bool RequestReader::keepsAlive() const {
  return state_->parser.keep_alive();
}

bool RequestReader::isHttp11() const {
  return state_->parser.get().version() >= 11;
}

Request& RequestReader::header() {
  return state_->request;
}

void RequestReader::limitBody(BodyLimit limit) {
  state_->bodyLimit = limit;
  state_->mostBytes = state_->parser.content_length().value_or(limit.bytes + smallestRead);
  if (state_->parser.content_length().value_or(0) > limit.bytes) state_->refuseBody();
  state_->parser.body_limit(limit.bytes);
}

std::size_t RequestReader::roomWanted() const {
  const std::size_t needed = state_->parser.get().body().size() + smallestRead;
  std::size_t room = state_->mostBytes;
  while (room / growthFactor >= needed) room /= growthFactor;
  return room;
}

std::size_t RequestReader::makeRoom() {
  std::string& body = state_->parser.get().body();
  const std::size_t room = roomWanted();
  body.reserve(room);
  return std::max(room - body.size(), smallestRead);
}

void RequestReader::dropBody() {
  std::string().swap(state_->parser.get().body());
}

Request RequestReader::take() {
  Request request = state_->request;
  request.body = std::move(state_->parser.get().body());
  return request;
}

}  // namespace weir::server
