#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/report/report.hpp"

namespace weir {

enum class Format { Json, Xml, Csv, Tsv, Table, TriG, NQuads, Turtle, NTriples, JsonLd, RdfXml, RdfJson };

/// A continuous query's reports carry a time and a number; a one-shot answer is in a plain W3C format.
enum class Delivery { Continuous, OneShot };

/// The name is as in `--format`.
std::optional<Format> formatNamed(std::string_view name);
std::string_view nameOf(Format format);

/// Of one report or answer, without parameters.
std::string_view mediaTypeOf(Format format);

/// The formats that can carry such a result, the default first.
std::span<const Format> formatsFor(ResultKind kind, Delivery delivery);

/// Appends what stands once before a series of reports: the header line of CSV and TSV, and else nothing.
void writePreamble(std::string& out, const ReportHead& head, Format format);

/// Appends a continuous report or an element. It ends in a newline, unless it has no lines.
void writeReport(std::string& out, const Report& report, Format format);

/// Appends a one-shot answer as a whole document.
void writeAnswer(std::string& out, const Report& answer, Format format);

/// Appends stored data: rows of subject, predicate, object and graph, those of one graph together. A format without
/// graphs leaves their names out.
void writeQuads(std::string& out, const TermTable& quads, Format format);

}  // namespace weir
