#include "server/http/multipart.hpp"

#include "grammar/input_error.hpp"
#include "server/http/media.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::size_t longestBoundary = 70;  // RFC 2046 §5.1.1
constexpr std::size_t mostParts = 10'000;
constexpr std::size_t mostHeaders = 100;

/// Without its line break, which may lack the CR.
std::string_view takeLine(std::string_view& text) {
  const std::size_t end = text.find('\n');
  std::string_view line = text.substr(0, end);
  text.remove_prefix(end == npos ? text.size() : end + 1);
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

FormPart partOf(std::string_view text) {
  FormPart part;
  for (std::string_view line = takeLine(text); !line.empty(); line = takeLine(text)) {
    const std::size_t colon = line.find(':');
    if (colon == npos || part.content.headers.size() == mostHeaders) {
      throw InputError("expected the empty line that ends a part's headers, but found " + quote(line));
    }
    part.content.headers.push_back({lowerCase(line.substr(0, colon)), std::string(trimmed(line.substr(colon + 1)))});
  }
  const std::string coding = lowerCase(part.content.header("content-transfer-encoding").value_or("binary"));
  if (coding != "binary" && coding != "8bit" && coding != "7bit") {
    throw InputError("the Content-Transfer-Encoding " + quote(coding) + " is not supported");
  }
  const std::string disposition = part.content.header("content-disposition").value_or("");
  part.name = parameterIn(disposition, "filename");
  if (part.name.empty()) part.name = parameterIn(disposition, "name");

  // The last line break belongs to the delimiter.
  if (text.ends_with('\n')) text.remove_suffix(text.ends_with("\r\n") ? 2 : 1);
  part.content.body = text;
  return part;
}

}  // namespace

std::vector<FormPart> splitMultipart(const Request& request) {
  const std::string boundary = parameterIn(request.header("content-type").value_or(""), "boundary");
  if (boundary.empty() || boundary.size() > longestBoundary) {
    throw InputError("multipart/form-data needs a boundary of 1 to 70 characters in its Content-Type");
  }
  const std::string delimiter = "--" + boundary;
  std::vector<FormPart> parts;
  const char* partStart = nullptr;
  for (std::string_view rest = request.body; !rest.empty();) {
    const std::string_view line = takeLine(rest);
    if (!line.starts_with(delimiter)) continue;
    const std::string_view suffix = trimmed(line.substr(delimiter.size()));
    if (!suffix.empty() && suffix != "--") continue;
    if (partStart != nullptr) parts.push_back(partOf({partStart, std::to_address(line.begin())}));
    if (parts.size() > mostParts) throw InputError("the form has more than " + std::to_string(mostParts) + " parts");
    if (suffix == "--") return parts;
    partStart = rest.data();
  }
  throw InputError("the form ends without its closing line, " + quote(delimiter + "--"));
}

}  // namespace weir::server
