#include "tests/benchmark/generator/streams.hpp"

#include <numeric>
#include <stdexcept>

namespace weir::benchmark {
namespace {

constexpr std::uint64_t microsecondsPerSecond = 1'000'000;

Term numbered(std::string_view kind, std::uint64_t number) {
  return {&town, fmt::format(FMT_COMPILE("{}{}"), kind, number)};
}

std::string timeAfter(std::uint64_t microseconds) {
  const std::uint64_t seconds = microseconds / microsecondsPerSecond;
  return fmt::format(FMT_COMPILE("2025-06-01T{:02}:{:02}:{:02}.{:06}Z"), seconds / 3600, seconds / 60 % 60,
                     seconds % 60, microseconds % microsecondsPerSecond);
}

class Source {
public:
  /// The name goes into the seed, or two streams would show the same plates in the same order.
  Source(const StreamShape& shape, std::uint64_t seed)
      : shape_(shape),
        population_(shape.rate),
        dice_(std::accumulate(shape.name.begin(), shape.name.end(), seed,
                              [](std::uint64_t sum, unsigned char letter) { return sum * 31 + letter; })) {}

  Element element(std::uint64_t number) {
    Element element = content(number);
    element.graph = fmt::format(FMT_COMPILE("urn:{}:e{}"), shape_.name, number);
    element.time = timeAfter((number + 1) * microsecondsPerSecond / shape_.rate);
    return element;
  }

private:
  Element content(std::uint64_t number) {
    if (shape_.name == "tolls") return sighting(device("booth", population_.booths, number));
    if (shape_.name == "speedcams") return sighting(device("speedcam", population_.booths, number));
    if (shape_.name == "climate") return measurement(number);
    if (shape_.name == "doors") return entry(device("visitor", population_.visitors, number));
    throw std::invalid_argument("there is no stream named " + shape_.name);
  }

  Term device(std::string_view kind, std::uint64_t count, std::uint64_t number) {
    return numbered(kind, shape_.skewed && number % 2 == 0 ? 0 : dice_.below(count));
  }

  Element sighting(Term watcher) {
    return {.subject = std::move(watcher),
            .properties = {{{&town, "scanned"}, numbered("plate", dice_.below(population_.plates))}}};
  }

  Element entry(Term visitor) {
    return {.subject = std::move(visitor),
            .properties = {{{&town, "entered"}, numbered("office", dice_.below(population_.offices))}}};
  }

  Element measurement(std::uint64_t number) {
    const std::uint64_t tenths = dice_.below(1000);
    return {.subject = numbered("measurement", number),
            .properties = {
                {{&rdf, "type"}, {&sosa, "Observation"}},
                {{&sosa, "madeBySensor"}, device("probe", population_.probes, number)},
                {{&sosa, "observedProperty"}, {&town, dice_.below(2) == 0 ? "noiseLevel" : "dustLevel"}},
                {{&sosa, "hasSimpleResult"}, {nullptr, fmt::format(FMT_COMPILE("{}.{}"), tenths / 10, tenths % 10)}}}};
  }

  StreamShape shape_;
  Population population_;
  Dice dice_;
};

}  // namespace

std::uint64_t writeStream(Output& out, Syntax syntax, const StreamShape& shape, std::uint64_t seed) {
  Source source(shape, seed);
  std::uint64_t triples = 0;
  syntax.begin(out);
  for (std::uint64_t number = 0; number < shape.rate * shape.seconds; ++number) {
    const Element element = source.element(number);
    syntax.write(out, element);
    triples += element.properties.size();
  }
  return triples;
}

}  // namespace weir::benchmark
