#pragma once

#include <random>
#include <string>

#include "engine/stream/instant.hpp"

namespace weir::demo {

/// The sensors of the city in demo/city.ttl. Each call gives their elements in (from, to], as TriG.
class City {
public:
  explicit City(std::uint32_t seed) : random_(seed) {}

  std::string tolls(Instant from, Instant to);
  std::string cameras(Instant from, Instant to);
  std::string weather(Instant from, Instant to);

private:
  bool happens(double chance) { return std::bernoulli_distribution(chance)(random_); }
  double around(double mean, double spread) { return std::normal_distribution(mean, spread)(random_); }
  std::string vehicle();

  std::mt19937 random_;
};

}  // namespace weir::demo
