#include "server/routes/uploads.hpp"

#include "server/http/media.hpp"
#include "server/http/multipart.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/routes/bodies.hpp"
#include "server/routes/content_coding.hpp"

namespace weir::server {
namespace {

bool isMultipart(const Request& request) {
  return contentTypeOf(request).mediaType == "multipart/form-data";
}

/// The parts share one limit, of which `used` is taken.
Statements readPart(FormPart part, const Parameters& parameters, const Services& services, std::size_t& used) {
  const std::string place = "in the part " + quote(part.name) + ": ";
  Call call{std::move(part.content), {}, parameters};
  try {
    ReadOptions options = readOptionsOf(call, services);
    if (!options.syntax) options.syntax = syntaxOfFileName(part.name);
    std::string bytes =
        decompressedIfGzip(std::move(call.request.body), {services.settings.maxMessageSize, "max-message-size"}, used);
    used += bytes.size();
    Statements statements = readRdf(std::move(bytes), options);
    for (std::string& warning : statements.warnings) warning.insert(0, place);
    return statements;
  } catch (const InputError& error) {
    throw InputError(place + error.what(), error.position(), error.excerpt());
  } catch (const HttpError& error) {
    throw HttpError(error.status(), place + error.what());
  }
}

}  // namespace

std::vector<Statements> takeDocuments(Call& call, const Services& services) {
  std::vector<Statements> documents;
  if (isMultipart(call.request)) {
    std::size_t used = 0;
    for (FormPart& part : splitMultipart(call.request)) {
      documents.push_back(readPart(std::move(part), call.parameters, services, used));
    }
  } else {
    const ReadOptions options = readOptionsOf(call, services);
    documents.push_back(readRdf(std::move(call.request.body), options));
  }
  return documents;
}

bool declaresOneGraph(const Call& call, const Services& services) {
  if (isMultipart(call.request)) return false;
  const std::optional<RdfSyntax> syntax = readOptionsOf(call, services).syntax;
  return syntax && syntax != RdfSyntax::TriG && syntax != RdfSyntax::NQuads && syntax != RdfSyntax::JsonLd;
}

}  // namespace weir::server
