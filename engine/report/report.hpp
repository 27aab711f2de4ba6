#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "engine/stream/instant.hpp"
#include "engine/term/term_table.hpp"
#include "grammar/row_style.hpp"

namespace weir {

enum class ResultKind { Solutions, Boolean, Graph };

/// What all reports of one query or stream share.
struct ReportHead {
  std::string source;  ///< The name of the query or stream.
  ResultKind kind = ResultKind::Solutions;
  std::vector<std::string> variables;
  std::optional<ast::RowStyle> rowStyle;  ///< With one, JSON is XaLib's plain rows.
};

/// One report of a continuous query, one element of a stream, or the answer to a one-shot query.
struct Report {
  std::shared_ptr<const ReportHead> head;
  std::uint64_t sequence = 0;  ///< From 1. A one-shot answer has 0, and no time.
  Instant time;
  bool boolean = false;
  TermTable rows;         ///< Solutions, or a graph's triples.
  std::string graphName;  ///< The key of the element's name, for a graph with a sequence number.
  TermTable metadata;     ///< Predicates and objects about that name, apart from prov:generatedAtTime.
};

}  // namespace weir
