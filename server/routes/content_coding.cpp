#include "server/routes/content_coding.hpp"

#include <algorithm>
#include <vector>

#include "config/values.hpp"
#include "engine/rdf/inflater.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

/// Each may take as long as a whole body.
constexpr std::size_t mostCodings = 2;

/// The outermost first.
std::vector<Compression> codingsOf(const Request& request) {
  const std::string header = lowerCase(request.header("content-encoding").value_or(""));
  std::vector<Compression> codings;
  for (const std::string_view field : split(header, ',')) {
    const std::string_view name = trimmed(field);
    if (name.empty() || name == "identity") continue;
    if (name != "gzip" && name != "x-gzip" && name != "deflate") {
      throw HttpError(Status::UnsupportedMediaType,
                      "the Content-Encoding " + quote(name) + " is not supported; use gzip or deflate");
    }
    if (codings.size() == mostCodings) throw HttpError(Status::UnsupportedMediaType, "too many Content-Encodings");
    codings.insert(codings.begin(), name == "deflate" ? Compression::Deflate : Compression::Gzip);
  }
  return codings;
}

std::string decompressed(Compression compression, std::string bytes, BodyLimit limit, std::size_t used = 0) {
  const std::size_t room = limit.bytes - std::min(used, limit.bytes);
  if (auto result = inflateWithin(room, compression, std::move(bytes))) return std::move(*result);
  throw HttpError(Status::ContentTooLarge, "once decompressed, this is larger than " + config::formatSize(limit.bytes) +
                                               ", the setting " + std::string(limit.setting));
}

}  // namespace

bool isCompressed(const Request& request) {
  return (!codingsOf(request).empty() && !request.body.empty()) || request.body.starts_with(gzipSignature);
}

void decompressBody(Request& request, BodyLimit limit) {
  for (const Compression coding : codingsOf(request)) {
    request.body = decompressed(coding, std::move(request.body), limit);
  }
  request.body = decompressedIfGzip(std::move(request.body), limit);
}

std::string decompressedIfGzip(std::string bytes, BodyLimit limit, std::size_t used) {
  if (!bytes.starts_with(gzipSignature)) return bytes;
  return decompressed(Compression::Gzip, std::move(bytes), limit, used);
}

}  // namespace weir::server
