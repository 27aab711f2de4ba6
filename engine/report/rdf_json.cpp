// RDF 1.1 JSON Alternate Serialization (RDF/JSON).

#include <map>

#include "engine/report/graph_writers.hpp"
#include "engine/report/term_text.hpp"

namespace weir::report {
namespace {

void writeName(std::string& out, TermView term) {
  appendQuoted(out, term.isBlank() ? term.key() : term.text());
}

void writeObject(std::string& out, TermView term) {
  out += term.isIri()     ? R"({"type":"uri","value":)"
         : term.isBlank() ? R"({"type":"bnode","value":)"
                          : R"({"type":"literal","value":)";
  writeName(out, term);
  if (!term.language().empty()) appendQuoted(out += R"(,"lang":)", term.language());
  if (!term.datatype().empty()) appendQuoted(out += R"(,"datatype":)", term.datatype());
  out += '}';
}

void separate(std::string& out) {
  if (out.back() != '{' && out.back() != '[') out += ',';
}

}  // namespace

void writeRdfJson(std::string& out, std::span<const GraphRows> graphs) {
  std::map<TermView, std::map<TermView, std::vector<TermView>>> subjects;
  for (const auto& [table, begin, end, name] : graphs) {
    for (std::size_t row = begin; row < end; ++row)
      subjects[table->at(row, 0)][table->at(row, 1)].push_back(table->at(row, 2));
  }
  out += '{';
  for (const auto& [subject, predicates] : subjects) {
    separate(out);
    writeName(out, subject);
    out += ":{";
    for (const auto& [predicate, objects] : predicates) {
      separate(out);
      writeName(out, predicate);
      out += ":[";
      for (const TermView object : objects) {
        separate(out);
        writeObject(out, object);
      }
      out += ']';
    }
    out += '}';
  }
  out += "}\n";
}

}  // namespace weir::report
