#include "server/commands/run/run.hpp"

#include <CLI/CLI.hpp>
#include <memory>

#include "server/commands/commands.hpp"

namespace weir {

Command defineRun(CLI::App& subcommand) {
  auto flags = std::make_shared<RunFlags>();
  const auto option = [&](const char* name, auto& value, const char* type, const char* help) {
    return subcommand.add_option(name, value, help)->type_name(type)->allow_extra_args(false);
  };
  subcommand.description("Run a continuous or one-shot query over files, and print its reports");
  option("QUERY", flags->query, "FILE", "The query; - is standard input")->required();
  option("--stream", flags->streams, "NAME=FILE", "A stream's elements; - is standard input");
  option("--graph", flags->graphs, "[NAME=]FILE", "Static data, as a named graph or with the file's own graphs");
  option("--mapping", flags->mappings, "[NAME=]FILE", "Turns a stream's plain JSON or CSV into elements");
  option("--format", flags->format, "FORMAT",
         "json, csv, tsv, table, trig, nquads, jsonld; one-shot: xml, turtle, ntriples, rdfxml");
  option("--until", flags->until, "TIME", "Run up to this time, instead of the end of the data");
  option("--base", flags->base, "IRI", "Resolve relative IRIs in the query and the data against this");
  option("--lateness", flags->lateness, "DURATION", "How far out of time order a pipe or a large file may be");
  option("--time-predicate", flags->timePredicate, "IRI", "What holds an element's time, such as sosa:resultTime");
  option("--json-ld-context", flags->jsonLdContexts, "URL=FILE",
         "A local copy of a remote JSON-LD context, or a folder of them");
  option("--allowed-url", flags->allowedUrls, "URL", "What FROM, SERVICE and JSON-LD contexts may reach [loopback]");
  option("--ca-file", flags->caFile, "FILE", "The authorities to trust there, in place of the system's");
  option("--fetch-timeout", flags->fetchTimeout, "DURATION", "How long a request to a server may take [30s]");
  option("--max-fetch-size", flags->maxFetchSize, "SIZE", "The largest answer that is taken from a server [64MiB]");
  option("--language", flags->language, "NAME", "sparql, tequila or xalib, whatever the file's extension");
  option("--library", flags->library, "DIR", "Another folder from which Tequila imports");
  option("--max-steps", flags->maxSteps, "N", "The most steps of an evaluation in Tequila or XaLib [100000000]");
  option("--max-query-memory", flags->maxQueryMemory, "SIZE", "The most memory of the query [1GiB; none for SPARQL]");
  subcommand.add_flag("--no-progress", flags->noProgress, "Show no line of progress on a terminal");
  subcommand.footer(R"(Examples:
  weir run flood.rq --graph stations.ttl --stream gauges=gauges.trig
  zcat gauges.nq.gz | weir run flood.rq --stream gauges=- --lateness 5s --format csv
  weir run flood.rq --graph stations.ttl --stream gauges=gauges.csv --mapping gauges.rq
  weir run stations.rq --graph http://example.org/stations=stations.ttl)");
  return [flags] {
    runQuery(*flags);
    return 0;
  };
}

}  // namespace weir
