#include <CLI/CLI.hpp>
#include <memory>

#include "engine/engine.hpp"
#include "engine/report/terminal_text.hpp"
#include "engine/unsupported_error.hpp"
#include "grammar/update.hpp"
#include "server/commands/commands.hpp"
#include "server/commands/files/flag_names.hpp"
#include "server/commands/files/input_file.hpp"
#include "server/commands/files/query_file.hpp"
#include "server/commands/files/standard_output.hpp"

namespace weir {
namespace {

struct CheckFlags {
  std::vector<std::string> queries;
  QueryFlags reading;
  bool explain = false;
};

template <class Tree>
void checkTree(const QueryFile& file, const Tree& tree, const CheckFlags& flags) {
  EngineListener listener;
  Engine engine({}, listener);
  std::vector<ast::Warning> warnings = tree.warnings;
  std::string verdict = "ok\n";
  file.locate([&] {
    try {
      const PlanNode plan = engine.explain(tree);
      if (flags.explain) verdict += formatPlan(plan);
    } catch (const UnsupportedError& error) {
      if (flags.explain) throw;
      warnings.push_back({error.what(), error.position()});
      verdict = "valid SPARQL, but Weir will not run it\n";
    }
  });
  file.print(warnings);
  writeStandardOutput(printable(file.name + ": " + verdict, true));
}

void checkFile(const std::string& path, const CheckFlags& flags) {
  ParseOptions options = parseOptionsFor(path, flags.reading);
  options.needsMainQuery = false;
  const QueryFile file = readQueryText(path);
  const std::string extension = extensionOf(path);
  const bool isUpdate = extension == ".ru" || (extension != ".rq" && looksLikeUpdate(file.text));
  if (isUpdate && options.language == ast::Language::Sparql) {
    checkTree(file, file.locate([&] { return parseUpdate(file.text, options); }), flags);
  } else {
    checkTree(file, file.locate([&] { return parseQuery(file.text, options); }), flags);
  }
}

int check(const CheckFlags& flags) {
  requireValidBase(flags.reading.base);
  int exitCode = 0;
  for (const std::string& path : flags.queries) {
    try {
      checkFile(path, flags);
    } catch (const FileError& error) {
      printDiagnostic(error.what());
      exitCode = 1;
    } catch (const OutputClosed&) {
      continue;  // The exit code still speaks for all files.
    }
  }
  return exitCode;
}

}  // namespace

Command defineCheck(CLI::App& subcommand) {
  auto flags = std::make_shared<CheckFlags>();
  subcommand.description("Parse and validate queries and updates without running them");
  subcommand.add_option("QUERY", flags->queries, "Query or update files; - is standard input")
      ->required()
      ->type_name("FILE");
  subcommand.add_flag("--explain", flags->explain, "Print each query's plan");
  subcommand.add_option("--base", flags->reading.base, "Resolve relative IRIs against this")->type_name("IRI");
  subcommand.add_option("--language", flags->reading.language, "sparql, tequila or xalib, whatever the extension")
      ->type_name("NAME");
  subcommand.add_option("--library", flags->reading.library, "Another folder from which Tequila imports")
      ->type_name("DIR");
  subcommand.footer("Examples:\n  weir check queries/*.rq\n  weir check flood.rq --explain");
  return [flags] { return check(*flags); };
}

}  // namespace weir
