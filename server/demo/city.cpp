#include "server/demo/city.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <numbers>

namespace weir::demo {
namespace {

using namespace std::chrono_literals;

/// A sensor, and the mean of what it reads.
struct Sensor {
  std::string_view name;
  double mean;
};

constexpr auto vehiclesInASecond = std::to_array<Sensor>(
    {{"ferryGate", 3}, {"dockGate", 2}, {"marketGate", 4}, {"bridgeGate", 4}, {"summitGate", 2}, {"foundryGate", 3.5}});
constexpr auto speeds = std::to_array<Sensor>({{"quayCamera", 44}, {"schoolCamera", 27}, {"ridgeCamera", 61}});
constexpr auto temperatures = std::to_array<Sensor>({{"harbour", 12}, {"oldTown", 15}, {"hillside", 9}, {"works", 17}});

constexpr int vehiclesInTown = 400;

/// From -1 to 1. The city's day lasts a few minutes, so that a chart soon shows its rush hours.
double wave(Instant time, std::chrono::duration<double> period, double phase) {
  return std::sin(2 * std::numbers::pi * (time.time_since_epoch() / period) + phase);
}

/// Asks `triplesAt` at each multiple of `step`, and makes an element of what is not empty.
template <class Source>
std::string elements(std::string_view stream, Instant from, Instant to, Duration step, const Source& triplesAt) {
  std::string trig;
  for (std::int64_t n = from.time_since_epoch() / step + 1; Instant(n * step) <= to; ++n) {
    const std::string name = fmt::format(":{}-{}", stream, n % 100'000'000);
    const std::string triples = triplesAt(Instant(n * step), static_cast<std::size_t>(n));
    if (triples.empty()) continue;
    trig += fmt::format("{0} prov:generatedAtTime \"{1}\"^^xsd:dateTime . {0} {{ [] {2} }}\n", name,
                        formatInstant(Instant(n * step)), triples);
  }
  if (trig.empty()) return trig;
  return "PREFIX : <http://example.org/city#> PREFIX prov: <http://www.w3.org/ns/prov#>\n"
         "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n" +
         trig;
}

}  // namespace

std::string City::vehicle() {
  return fmt::format(":car{}", std::uniform_int_distribution(1, vehiclesInTown)(random_));
}

std::string City::tolls(Instant from, Instant to) {
  constexpr auto step = 10ms;
  constexpr double turnsInASecond = 1.0s / step / vehiclesInASecond.size();
  return elements("toll", from, to, step, [this](Instant time, std::size_t turn) -> std::string {
    const std::size_t place = turn % vehiclesInASecond.size();
    const Sensor& gate = vehiclesInASecond.at(place);
    const double rush = wave(time, 100s, 0.9 * static_cast<double>(place));
    if (!happens(gate.mean * (1 + 0.8 * rush) / turnsInASecond)) return {};
    return fmt::format(":gate :{} ; :vehicle {} ; :fee {}", gate.name, vehicle(), rush > 0.5 ? "3.5" : "2.0");
  });
}

std::string City::cameras(Instant from, Instant to) {
  return elements("camera", from, to, 40ms, [this](Instant time, std::size_t turn) -> std::string {
    const std::size_t place = turn % speeds.size();
    const Sensor& camera = speeds.at(place);
    if (!happens(0.4)) return {};
    const double speed = around(camera.mean * (1 + 0.12 * wave(time, 80s, 2.0 * static_cast<double>(place))), 5);
    return fmt::format(":camera :{} ; :vehicle {} ; :speed {:.0f}", camera.name, vehicle(), std::max(1.0, speed));
  });
}

std::string City::weather(Instant from, Instant to) {
  return elements("weather", from, to, 250ms, [this](Instant time, std::size_t turn) {
    const std::size_t place = turn % temperatures.size();
    const Sensor& station = temperatures.at(place);
    const double warmth = 3 * wave(time, 180s, 0.4 * static_cast<double>(place)) + station.mean;
    return fmt::format(":place :{} ; :celsius {:.1f} ; :humidity {:.0f}", station.name, around(warmth, 0.15),
                       around(105 - 3 * warmth, 1));
  });
}

}  // namespace weir::demo
