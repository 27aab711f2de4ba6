#include "server/results/series.hpp"

#include <fmt/core.h>

#include <random>

#include "grammar/input_error.hpp"
#include "server/http/text.hpp"
#include "server/http/url.hpp"
#include "server/storage/registry.hpp"

namespace weir::server {
namespace {

constexpr std::string_view noPosition = "new";
constexpr const char* streamSection = "series of streams";

std::string idAt(Registry& registry, const std::string& section, const std::string& name) {
  if (!registry.find(section, name)) registry.put(section, name, randomId());
  return *registry.find(section, name);
}

}  // namespace

std::string formatPosition(const SeriesPosition& position) {
  return position.series.empty() ? std::string(noPosition) : fmt::format("{} {}", position.series, position.after);
}

SeriesPosition readPosition(std::string_view text) {
  if (text == noPosition) return {};
  const std::vector<std::string_view> words = split(text, ' ');
  if (words.size() != 2 || words[0].empty() || !isPrintable(text)) {
    throw InputError("a position is 'new', or a series and a number, not " + quote(text));
  }
  return {std::string(words[0]), readNumber(words[1], "a position's number")};
}

std::string randomId() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}", random(), random());
}

std::string seriesOfStream(Registry& registry, const std::string& stream) {
  return idAt(registry, streamSection, stream);
}

void forgetSeriesOfStream(Registry& registry, const std::string& stream) {
  registry.erase(streamSection, stream);
}

std::string seriesPrefixOfQueries(Registry& registry) {
  return idAt(registry, "series of queries", {}) + '-';
}

}  // namespace weir::server
