#pragma once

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

/// How many of each thing the town has. What joins meet on grows with the rate, so that an element finds as many
/// partners in a thin stream as in a dense one.
struct Population {
  explicit Population(std::uint64_t rate) : plates(200 * rate), visitors(10 * rate), offices(4 * rate) {}

  static constexpr std::uint64_t booths = 2000;
  static constexpr std::uint64_t roads = 500;
  static constexpr std::uint64_t wards = 50;
  static constexpr std::uint64_t probes = 1000;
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
