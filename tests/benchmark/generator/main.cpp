// Writes one file of the benchmark's data, and prints its size as JSON. The same arguments give the same bytes.

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/benchmark/generator/graphs.hpp"
#include "tests/benchmark/generator/streams.hpp"

namespace weir::benchmark {
namespace {

constexpr const char* usage = R"(usage: generate_data FILE SEED map RATE
       generate_data FILE SEED assets COUNT
       generate_data FILE SEED STREAM RATE SECONDS even|skewed)";

std::string generate(const std::vector<std::string>& arguments) {
  const bool isStream = arguments.size() == 6 && (arguments[5] == "even" || arguments[5] == "skewed");
  const bool isGraph = arguments.size() == 4 && (arguments[2] == "map" || arguments[2] == "assets");
  if (!isStream && !isGraph) throw std::invalid_argument(usage);
  const std::uint64_t seed = std::stoull(arguments[1]);
  const std::string& name = arguments[2];
  const std::uint64_t amount = std::stoull(arguments[3]);

  Output out(arguments[0]);
  if (isGraph) {
    const GraphSize size = name == "map" ? writeMap(out, Population(amount)) : writeAssets(out, amount, seed);
    out.flush();
    return fmt::format(R"({{"triples":{},"termBytes":{}}})", size.triples, size.termBytes);
  }
  const StreamShape shape{name, amount, std::stoull(arguments[4]), arguments[5] == "skewed"};
  const Syntax syntax = syntaxFor(std::filesystem::path(arguments[0]).extension().string());
  const std::uint64_t triples = writeStream(out, syntax, shape, seed);
  out.flush();
  return fmt::format(R"({{"triples":{}}})", triples);
}

}  // namespace
}  // namespace weir::benchmark

int main(int argc, char** argv) {
  try {
    fmt::print("{}\n", weir::benchmark::generate({argv + 1, argv + argc}));
  } catch (const std::exception& error) {
    fmt::print(stderr, "generate_data: {}\n", error.what());
    return 1;
  }
}
