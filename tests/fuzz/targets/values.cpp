// The small parsers. The first byte picks one, and the lines after it are its arguments.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <vector>

#include "config/load.hpp"
#include "engine/expression/regex_syntax.hpp"
#include "engine/rdf/encoding.hpp"
#include "engine/rdf/read.hpp"
#include "engine/value/arithmetic.hpp"
#include "engine/value/cast.hpp"
#include "engine/value/compare.hpp"
#include "grammar/iri.hpp"
#include "grammar/parse.hpp"
#include "server/access/bearer.hpp"
#include "server/access/sites.hpp"
#include "server/access/tokens.hpp"
#include "server/client/http_url.hpp"
#include "server/http/media.hpp"
#include "server/http/multipart.hpp"
#include "server/http/origin.hpp"
#include "server/http/problem.hpp"
#include "server/http/text.hpp"
#include "server/http/url.hpp"
#include "server/routes/content_coding.hpp"
#include "server/routes/stream_edit.hpp"
#include "tests/fuzz/target.hpp"

namespace weir::fuzz {
namespace {

using namespace server;

/// The first line, and all the rest.
struct Arguments {
  std::string all;
  std::string first;
  std::string rest;
};

config::ValueReaders readers() {
  return {parseDuration, [](std::string_view text) { return std::string(text); }};
}

void urls(const Arguments& in) {
  require(percentDecode(percentEncode(in.all)) == in.all, "percent-encoding reads back");
  require(isPrintable(escapeControls(in.all)), "escaped text is printable");
  resolveIri(in.first, in.rest);
  unlessRefused([&] { return parseHttpUrl(in.first); });
  unlessRefused([&] { return urlOf({.target = in.first, .headers = {{"host", in.rest}}}); });
  const Target target = splitTarget(in.first);
  unlessRefused([&] { return percentDecode(target.path); });
  Parameters parameters;
  parameters.add(target.query);
  unlessRefused([&] { return parameters.number("after"); });
  unlessRefused([&] { return parameters.instant("time"); });
  unlessRefused([&] { return parameters.iri("base"); });
  unlessRefused([&] { return parameters.iris("graph"); });
  unlessRefused([&] { return parameters.flag("ack"); });
  parameters.refuseAllBut(std::to_array<std::string_view>({"after", "time", "base", "graph", "ack"}));
}

void mediaTypes(const Arguments& in) {
  const Request request{.headers = {{"content-type", in.first}, {"accept", in.first}}};
  const double weight = Accept(request).preferenceFor("text/csv").weight;
  require(weight >= 0 && weight <= 1, "a weight is from 0 to 1");
  syntaxOfFileName(in.first);
  const ContentType type = contentTypeOf(request);
  unlessRefused([&] { return syntaxOfMediaType(type.mediaType); });
  decodeText(in.rest, type.charset);
}

void multipart(const Arguments& in) {
  for (const FormPart& part : splitMultipart({.headers = {{"content-type", in.first}}, .body = in.rest})) {
    require(in.rest.find(part.content.body) != std::string::npos, "a part is a part of the body");
  }
}

void contentCodings(const Arguments& in) {
  Request request{.headers = {{"content-encoding", in.first}}, .body = in.rest};
  if (isCompressed(request)) decompressBody(request, {1 << 14, "the limit"});
  require(request.body.size() <= std::max<std::size_t>(in.rest.size(), 1 << 14), "a body keeps its limit");
}

void settings(const Arguments& in) {
  config::loadSettings({.flags = {{in.first, in.rest}}}, readers());
}

void variables(const Arguments& in) {
  if (in.first != "CONFIG") config::loadSettings({.environment = {{"WEIR_" + in.first, in.rest}}}, readers());
}

/// The path of a file in memory that holds the text.
std::string fileWith(const std::string& text) {
  static const int file = memfd_create("input", 0);
  require(ftruncate(file, 0) == 0 && pwrite(file, text.data(), text.size(), 0) == std::ssize(text),
          "the file is written");
  return "/proc/self/fd/" + std::to_string(file);
}

void configurationFile(const Arguments& in) {
  config::loadSettings({.file = fileWith(in.all)}, readers());
}

void tokenFile(const Arguments& in) {
  const std::string path = fileWith(in.all);
  Tokens tokens;
  if (!unlessRefused<std::runtime_error>([&] { return tokens.addFile(path), true; })) return;
  require(tokens.has(Role::Admin) || tokens.has(Role::Feed) || tokens.has(Role::Read), "a token file gives a role");
}

void streamSettings(const Arguments& in) {
  StreamSettings edited;
  readStreamEdit(in.all, readers()).settings(edited);
}

void instants(const Arguments& in) {
  const Instant instant = parseInstant(in.first);
  require(unlessRefused([&] { return parseInstant(formatInstant(instant)); }) == instant, "an instant reads back");
}

void durations(const Arguments& in) {
  const Duration duration = parseDuration(in.first);
  require(unlessRefused([&] { return parseDuration(formatDuration(duration)); }) == duration, "a duration reads back");
}

std::vector<xsd::Value> valuesOf(std::string_view text) {
  std::vector<xsd::Value> values;
  for (int n = static_cast<int>(xsd::Type::Integer); n < static_cast<int>(xsd::Type::String); ++n) {
    if (auto value = xsd::Value::parse(static_cast<xsd::Type>(n), text)) values.push_back(std::move(value));
  }
  return values;
}

void checkSpelling(const xsd::Value& value) {
  if (!value) return;
  const std::string text = value.canonicalText();
  const xsd::Value again = xsd::Value::parse(value.type(), text);
  require(again && again.canonicalText() == text, "the value " + text + " reads back");
}

void xsdValues(const Arguments& in) {
  const std::vector<xsd::Value> others = valuesOf(in.rest.substr(0, in.rest.find('\n')));
  for (const xsd::Value& a : valuesOf(in.first)) {
    for (const auto unary : {xsd::unaryPlus, xsd::negate, xsd::absolute, xsd::floor, xsd::ceil, xsd::round}) {
      if (xsd::isNumeric(a.type())) checkSpelling(unary(a));
    }
    for (int n = static_cast<int>(xsd::Type::Integer); n < static_cast<int>(xsd::Type::String); ++n) {
      checkSpelling(xsd::cast(a, static_cast<xsd::Type>(n)));
    }
    for (const xsd::Value& b : others) {
      for (const auto binary : {xsd::add, xsd::subtract, xsd::multiply, xsd::divide}) checkSpelling(binary(a, b));
      require(xsd::equal(a, b) == xsd::equal(b, a), "equality is symmetric");
      const auto forth = xsd::compare(a, b);
      require(!forth || xsd::compare(b, a) == 0 <=> *forth, "order is antisymmetric");
    }
  }
}

/// SPARQL's strings are valid UTF-8.
void regularExpressions(const Arguments& in) {
  expr::translateRegex(decodeText(in.rest, "utf-8"), in.first);
}

void bearerTokens(const Arguments& in) {
  Request request{"GET", in.first, {{"accept", "text/event-stream"}}};
  if (!in.rest.empty()) request.headers.push_back({"authorization", in.rest});
  takeBearerToken(request);
  require(!takeBearerToken(request), "a token is taken out of its request");
}

void sites(const Arguments& in) {
  const Sites guard({.allowedOrigins = {"https://example.org"}}, true);
  const Admission admission = guard.admit({"GET", "/", {{"host", in.first}, {"origin", in.rest}}});
  for (const Header& header : admission.headers) require(isPrintable(header.value), "an answer's fields are printable");
}

constexpr std::array parsers{urls,      mediaTypes,         multipart,      contentCodings, settings,
                             variables, configurationFile,  streamSettings, instants,       durations,
                             xsdValues, regularExpressions, bearerTokens,   sites,          tokenFile};

void run(std::string_view input) {
  if (input.empty()) return;
  const auto parser = parsers.at(static_cast<unsigned char>(input.front() - 'a') % parsers.size());
  input.remove_prefix(1);
  const std::size_t end = std::min(input.find('\n'), input.size());
  parser({std::string(input), std::string(input.substr(0, end)),
          std::string(input.substr(std::min(end + 1, input.size())))});
}

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  try {
    fuzz::unlessRefused([&] { return fuzz::run(fuzz::textOf(data, size)), true; });
  } catch (const config::SettingError&) {
    return 0;
  } catch (const server::HttpError&) {
    return 0;
  }
  return 0;
}
