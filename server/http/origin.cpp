#include "server/http/origin.hpp"

#include "grammar/input_error.hpp"
#include "grammar/iri.hpp"
#include "server/http/text.hpp"

namespace weir::server {

std::string urlOf(const Request& request) {
  std::string url = request.target.substr(0, request.target.find('?'));
  if (url.starts_with('/')) {
    const std::string host = lowerCase(request.header("host").value_or("localhost"));  // HTTP/1.0 needs none.
    if (host.empty() || host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-._~%:[]") != std::string::npos) {
      throw InputError("the header Host must be a host and perhaps a port, not " + quote(host));
    }
    url.insert(0, (request.secure ? "https://" : "http://") + host);
  }
  if (!isPrintable(url) || !hasOnlyIriCharacters(url)) {
    throw InputError("the URL " + quote(url) + " is not an IRI; percent-encode its special characters");
  }
  return url;
}

}  // namespace weir::server
