#include "server/federation/exchange.hpp"

#include <fmt/core.h>

#include "engine/remote/read_answer.hpp"
#include "server/http/text.hpp"
#include "server/http/url.hpp"
#include "server/runtime/task.hpp"

namespace weir::server {
namespace {

constexpr const char* documentTypes =
    "text/turtle, application/n-triples, application/trig;q=0.9, application/n-quads;q=0.9, "
    "application/rdf+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1";
constexpr const char* solutionTypes = "application/sparql-results+json, application/sparql-results+xml;q=0.9";

/// Most servers and proxies take a URL of this length.
constexpr std::size_t longestUrl = 2000;

/// File servers label what they do not know in many ways, so the URL's extension may overrule them.
std::optional<RdfSyntax> syntaxOf(const Fetched& fetched) {
  const std::string type = contentTypeOf(fetched).mediaType;
  const std::optional<RdfSyntax> byName = syntaxOfFileName(Url(fetched.url).path);
  try {
    const std::optional<RdfSyntax> declared = syntaxOfMediaType(type);
    return declared ? declared : byName;
  } catch (const InputError&) {
    if (!byName) throw InputError("it is " + quote(type) + ", not RDF");
    return byName;
  }
}

RemoteAnswer read(const RemoteRequest& request, Fetched& fetched, ReadOptions reading) {
  const std::string shown = quote(Url(fetched.url).shown());
  requireSuccess(fetched, !request.isDocument());
  reading.charset = contentTypeOf(fetched).charset;
  try {
    if (!request.isDocument()) return readSolutions(request, std::move(fetched.body), reading.charset);
    reading.syntax = syntaxOf(fetched);
    // Without a redirect the base is the IRI as written, so that the document's own terms start with it.
    const bool wasRedirected = fetched.url != Url(urlOfIri(request.url)).whole;
    reading.base = wasRedirected ? fetched.url : request.url.substr(0, request.url.find('#'));
    RemoteAnswer answer = readDocument(request, std::move(fetched.body), reading);
    for (std::string& warning : answer.warnings) warning.insert(0, "in " + shown + ", ");
    return answer;
  } catch (const InputError& error) {
    throw FetchError("cannot read the answer of " + shown + ": " +
                     InputError(error.what(), error.position()).describe());
  }
}

}  // namespace

std::string urlOfIri(std::string_view iri) {
  std::string url;
  for (const char c : iri) url += static_cast<unsigned char>(c) < 0x80 ? std::string(1, c) : percentEncode({&c, 1});
  return url;
}

ContentType contentTypeOf(const Fetched& fetched) {
  const std::string field = fetched.header("content-type").value_or("");
  return {lowerCase(trimmed(std::string_view(field).substr(0, field.find(';')))), parameterIn(field, "charset")};
}

void requireSuccess(const Fetched& fetched, bool showsBody) {
  constexpr std::size_t longestShown = 200;
  if (fetched.isOk()) return;
  std::string text = fmt::format("{} answered with the status {}", quote(Url(fetched.url).shown()), fetched.status);
  if (showsBody && !trimmed(fetched.body).empty()) {
    text += ": " + escapeControls(shortened(trimmed(fetched.body), longestShown));
  }
  throw FetchError(text);
}

// SPARQL 1.1 Protocol §2.1.1 and §2.1.2. A GET follows every kind of redirect, so it comes first.
Fetch fetchOf(const RemoteRequest& request) {
  const std::string url = urlOfIri(request.url.substr(0, request.url.find('#')));
  if (request.isDocument()) return {url, {{"Accept", documentTypes}}};
  const std::string field = "query=" + percentEncode(request.query());
  if (url.size() + field.size() < longestUrl) {
    return {url + (url.find('?') == std::string::npos ? '?' : '&') + field, {{"Accept", solutionTypes}}};
  }
  return {url, {{"Accept", solutionTypes}, {"Content-Type", "application/x-www-form-urlencoded"}}, field};
}

RemoteAnswer answerOf(const RemoteRequest& request, FetchOutcome outcome, ReadOptions reading) {
  try {
    if (outcome.error) std::rethrow_exception(outcome.error);
    return read(request, outcome.fetched, std::move(reading));
  } catch (const Stopping&) {
    throw;
  } catch (const HttpError& error) {
    return {.fault = error.status() == Status::Forbidden ? RemoteFault::NotAllowed : RemoteFault::Failed,
            .error = error.what()};
  } catch (const InputError& error) {
    return {.fault = RemoteFault::BadUrl, .error = error.what()};
  } catch (const std::exception& error) {
    return {.fault = RemoteFault::Failed, .error = error.what()};
  }
}

}  // namespace weir::server
