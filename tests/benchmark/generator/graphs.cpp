#include "tests/benchmark/generator/graphs.hpp"

#include <string>
#include <unordered_set>

namespace weir::benchmark {
namespace {

/// Writes triples and keeps their size.
class GraphWriter {
public:
  explicit GraphWriter(Output& out) : out_(out) {}

  std::string iri(const Namespace& space, std::string_view name) {
    return counted(fmt::format(FMT_COMPILE("<{}{}>"), space.iri, name), space.iri.size() + name.size());
  }

  std::string numbered(std::string_view kind, std::uint64_t number) {
    return iri(town, fmt::format(FMT_COMPILE("{}{}"), kind, number));
  }

  std::string literal(std::string_view text, std::string_view suffix) {
    return counted(fmt::format(FMT_COMPILE("\"{}\"{}"), text, suffix), text.size());
  }

  void triple(std::string_view subject, std::string_view predicate, std::string_view object) {
    out_.print(FMT_COMPILE("{} {} {} .\n"), subject, predicate, object);
    ++size_.triples;
  }

  [[nodiscard]] GraphSize size() const { return size_; }

private:
  std::string counted(std::string term, std::size_t bytes) {
    if (seenHashes_.insert(std::hash<std::string>{}(term)).second) size_.termBytes += bytes;
    return term;
  }

  Output& out_;
  GraphSize size_;
  std::unordered_set<std::size_t> seenHashes_;
};

std::string typed(std::string_view datatype) {
  return fmt::format("^^<{}{}>", xsd.iri, datatype);
}

}  // namespace

GraphSize writeMap(Output& out, const Population& population) {
  GraphWriter graph(out);
  const auto link = [&graph](std::string_view from, std::uint64_t fromNumber, std::string_view predicate,
                             std::string_view to, std::uint64_t toNumber) {
    graph.triple(graph.numbered(from, fromNumber), graph.iri(town, predicate), graph.numbered(to, toNumber));
  };
  for (std::uint64_t booth = 0; booth < population.booths; ++booth) {
    link("booth", booth, "standsOn", "road", booth * population.roads / population.booths);
  }
  for (std::uint64_t road = 0; road < population.roads; ++road) {
    link("ward", road * Population::wards / population.roads, "maintains", "road", road);
  }
  for (std::uint64_t office = 0; office < population.offices; ++office) {
    const std::uint64_t next = (office + 1) % population.offices;
    link("office", office, "adjoins", "office", next);
    link("office", next, "adjoins", "office", office);
  }
  return graph.size();
}

GraphSize writeAssets(Output& out, std::uint64_t assets, std::uint64_t seed) {
  GraphWriter graph(out);
  Dice dice(seed);
  const std::string date = typed("date");
  const std::string decimal = typed("decimal");
  const std::string integer = typed("integer");
  for (std::uint64_t number = 0; number < assets; ++number) {
    const std::string asset = graph.numbered("asset", number);
    const auto add = [&](const Namespace& space, std::string_view predicate, std::string_view object) {
      graph.triple(asset, graph.iri(space, predicate), object);
    };
    const std::uint64_t day = dice.below(20 * 12 * 28);
    const std::uint64_t cents = dice.below(100'000);
    add(rdf, "type", graph.numbered("Kind", dice.below(40)));
    add(rdfs, "label", graph.literal(fmt::format("Street fixture no. {}", number), "@en"));
    add(town, "madeBy", graph.numbered("maker", dice.below(10'000)));
    add(town, "standsOn", graph.numbered("road", dice.below(500)));
    add(town, "feeds", graph.numbered("asset", dice.below(assets)));
    add(town, "installed",
        graph.literal(fmt::format("{}-{:02}-{:02}", 2005 + day / (12 * 28), 1 + day / 28 % 12, 1 + day % 28), date));
    add(town, "cost", graph.literal(fmt::format("{}.{:02}", cents / 100, cents % 100), decimal));
    add(town, "watts", graph.literal(std::to_string(dice.below(2000)), integer));
  }
  return graph.size();
}

}  // namespace weir::benchmark
