#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <string_view>

namespace weir::benchmark {

struct Namespace {
  std::string_view prefix;
  std::string_view iri;
};

inline constexpr Namespace town{"t", "http://example.org/town/"};
inline constexpr Namespace rdf{"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"};
inline constexpr Namespace rdfs{"rdfs", "http://www.w3.org/2000/01/rdf-schema#"};
inline constexpr Namespace xsd{"xsd", "http://www.w3.org/2001/XMLSchema#"};
inline constexpr Namespace prov{"prov", "http://www.w3.org/ns/prov#"};
inline constexpr Namespace sosa{"sosa", "http://www.w3.org/ns/sosa/"};

/// How many of each thing the town has. It grows with the rate, so that a thin stream is a scale model of a dense one:
/// an element finds as many partners in a join, and a group has as many members.
struct Population {
  explicit Population(std::uint64_t rate)
      : roads(std::max(wards, rate / 10)),
        booths(std::max(roads, rate * 2 / 5)),
        probes((rate + 4) / 5),
        plates(200 * rate),
        visitors(10 * rate),
        offices(4 * rate) {}

  static constexpr std::uint64_t wards = 50;
  std::uint64_t roads;
  std::uint64_t booths;
  std::uint64_t probes;
  std::uint64_t plates;
  std::uint64_t visitors;
  std::uint64_t offices;
};

/// The standard fixes the engine's numbers but not those of its distributions, so none is used.
class Dice {
public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t below(std::uint64_t bound) { return engine_() % bound; }

private:
  std::mt19937_64 engine_;
};

}  // namespace weir::benchmark
