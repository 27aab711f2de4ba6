#pragma once

// The formats of SELECT and ASK. Each appends a continuous report with its time, and a one-shot answer without.

#include <string>

#include "engine/report/write.hpp"

namespace weir::report {

void writeJson(std::string& out, const Report& report, Delivery delivery);

/// The member `rows` of XaLib's results. The head has a row style.
void writePlainRows(std::string& out, const Report& report);

void writeTable(std::string& out, const Report& report, Delivery delivery);

/// Throws InputError for a character that XML 1.0 cannot hold.
void writeXml(std::string& out, const Report& answer);

/// The format is CSV or TSV.
void writeDelimitedHeader(std::string& out, const ReportHead& head, Format format, Delivery delivery);
void writeDelimitedRows(std::string& out, const Report& report, Format format, Delivery delivery);

}  // namespace weir::report
