#include "engine/remote/answers.hpp"

#include "engine/rdf/characters.hpp"

namespace weir {

bool isFetchable(std::string_view iri) {
  const std::string lead = asciiLowerCase(iri.substr(0, 8));
  return lead.starts_with("http://") || lead == "https://";
}

std::string RemoteRequest::query() const {
  const std::string select = (base.empty() ? "" : "BASE <" + base + "> ") + "SELECT * WHERE ";
  return select + (values.empty() ? pattern : "{ " + values + ' ' + pattern + " }");
}

const RemoteAnswer* RemoteAnswers::find(const RemoteRequest& request) {
  if (const auto found = known.find(request); found != known.end()) return &found->second;
  if (!isFetchable(request.url)) {
    const std::string cause = "'" + printable(request.url) + "' is not an http:// or https:// IRI";
    return &(known[request] = {.fault = RemoteFault::BadUrl, .error = cause});
  }
  return fetch ? &(known[request] = fetch(request)) : nullptr;
}

RemoteAnswers refusingAll() {
  return {.fetch = [](const RemoteRequest& /*request*/) {
    return RemoteAnswer{.fault = RemoteFault::NotAllowed, .error = "nothing is fetched here"};
  }};
}

}  // namespace weir
