// Queries and updates: parsed, planned, and run on a little data under a limit on work.

#include "engine/rdf/encoding.hpp"
#include "engine/rdf/read.hpp"
#include "engine/report/write.hpp"
#include "grammar/parse.hpp"
#include "grammar/update.hpp"
#include "tests/fuzz/query.hpp"
#include "tests/fuzz/target.hpp"

namespace weir::fuzz {
namespace {

void runUpdate(const ast::Update& update) {
  withEngine([&](Engine& engine) {
    const auto contents = [&] {
      std::string text;
      writeQuads(text, engine.quads({}), Format::TriG);
      return text;
    };
    const std::size_t before = contents().size();
    formatPlan(engine.explain(update));
    const bool isApplied = unlessRefused([&] { return engine.update(update, now); }).has_value();
    require(isApplied || contents().size() == before, "a refused update changes nothing");
    require(unlessRefused([&] { return readRdf(contents(), {RdfSyntax::TriG}); }).has_value(), "the store reads back");
  });
}

void run(std::string_view input) {
  const ParseOptions options{.base = Choices(input).among({"", "http://example.org/a/b"})};
  const std::string text = decodeText(std::string(input));
  if (looksLikeUpdate(text)) return runUpdate(parseUpdate(text, options));
  runQuery(text, parseQuery(text, options));
}

}  // namespace
}  // namespace weir::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir::fuzz;
  unlessRefused([&] { return run(textOf(data, size)), true; });
  return 0;
}
