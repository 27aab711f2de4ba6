#pragma once

#include <unordered_map>

#include "engine/remote/answers.hpp"

namespace weir {

/// Makes an answer's rows. Its blank nodes are apart from all others, and the same when the same answer comes again.
class AnswerBuilder {
public:
  /// A term as the formats of SPARQL results spell it.
  struct Spelling {
    std::string_view type;
    std::string_view text;
    std::string_view datatype;
    std::string_view language;
  };

  AnswerBuilder(const RemoteRequest& request, std::size_t width);

  void set(std::size_t column, TermView term);

  /// Ignores a variable that was not asked for. Throws InputError if it is no RDF term.
  void bind(std::string_view variable, const Spelling& term);

  void endRow();
  RemoteAnswer take() { return {.rows = std::move(rows_)}; }

private:
  const std::vector<std::string>& variables_;
  std::string blankPrefix_;
  std::unordered_map<std::string, std::size_t> blanks_;
  std::vector<std::string> row_;
  std::shared_ptr<TermTable> rows_;
};

}  // namespace weir
