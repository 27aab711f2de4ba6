// An endpoint's answer to SERVICE, in JSON or XML.

#include "engine/remote/read_answer.hpp"
#include "engine/report/write.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace weir;
  const RemoteRequest request{.url = "http://127.0.0.1/sparql", .pattern = "{ ?a ?b ?c }", .variables = {"a", "b"}};
  const auto answer =
      fuzz::unlessRefused([&] { return readSolutions(request, std::string(fuzz::textOf(data, size)), {}); });
  if (!answer) return 0;

  Report report;
  report.head = std::make_shared<const ReportHead>(ReportHead{{}, ResultKind::Solutions, request.variables});
  report.rows = *answer->rows;
  std::string written;
  writeAnswer(written, report, Format::Json);
  const auto again = fuzz::unlessRefused([&] { return readSolutions(request, written, {}); });
  fuzz::require(again && again->rows->size() == report.rows.size(), "this reads back: " + written);
  for (std::size_t cell = 0; cell < 2 * report.rows.size(); ++cell) {
    const TermView term = report.rows.at(cell / 2, cell % 2);
    fuzz::require(term.isBlank() || term.key() == again->rows->at(cell / 2, cell % 2).key(),
                  "the terms stay: " + written);
  }
  return 0;
}
