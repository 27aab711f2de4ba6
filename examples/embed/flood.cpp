// Runs examples/flood.rq on the river's readings, inside this program. Usage: flood EXAMPLES_FOLDER

#include <weir/weir.hpp>

#include <fstream>
#include <iostream>
#include <iterator>

namespace {

std::string contentOf(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot open " + path);
  return {std::istreambuf_iterator<char>(file), {}};
}

void printPeaks(const weir::embed::Result& report) {
  for (std::size_t row = 0; row < report.rows.size(); ++row) {
    std::cout << weir::embed::formatTime(*report.time) << ' ' << report.at(row, "name").text << " peaks at "
              << report.at(row, "peak").number().value() * 100 << " cm\n";
  }
}

void watchRiver(const std::string& folder) {
  weir::embed::Engine engine;
  engine.load({contentOf(folder + "/stations.ttl")});
  engine.registerQuery("flood", {contentOf(folder + "/flood.rq")}, printPeaks);
  engine.feed("gauges", {contentOf(folder + "/gauges.trig")});
  engine.declareProgress("gauges", weir::embed::parseTime("2025-03-14T07:00:00Z"));
  std::cout << engine.ask({"SELECT (COUNT(*) AS ?stations) { ?station <http://example.org/river#name> ?name }"}, "csv");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: flood EXAMPLES_FOLDER\n";
    return 2;
  }
  try {
    watchRiver(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
