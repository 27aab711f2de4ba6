#pragma once

// What the engine needs from other servers. It fetches nothing itself: it says what it needs, and is handed answers.

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/stream/time_arithmetic.hpp"
#include "engine/term/term_table.hpp"
#include "grammar/input_error.hpp"

namespace weir {

/// Whether the IRI is an http or https URL.
bool isFetchable(std::string_view iri);

/// An RDF document, or the solutions of a pattern at a SPARQL endpoint.
struct RemoteRequest {
  std::string url;
  std::string pattern;  ///< A group in SPARQL. Empty for a document.
  std::string base;
  std::vector<std::string> variables;
  std::string values;  ///< A VALUES block that narrows the pattern to what the query can use; may be empty.

  [[nodiscard]] bool isDocument() const { return pattern.empty(); }

  /// What to send to the endpoint.
  [[nodiscard]] std::string query() const;

  auto operator<=>(const RemoteRequest&) const = default;
};

/// These numbers are part of the data format.
enum class RemoteFault { None = 0, BadUrl = 1, NotAllowed = 2, Failed = 3 };

struct RemoteAnswer {
  /// A document's quads, or a column for each variable. Null if there is a fault, unless they are an earlier answer's.
  std::shared_ptr<const TermTable> rows;
  RemoteFault fault = RemoteFault::None;
  std::string error;
  std::vector<std::string> warnings;
  Instant expires = dawn;  ///< When a registered query asks again.
};

struct RemoteAnswers {
  std::map<RemoteRequest, RemoteAnswer> known;

  /// For an owner that has nothing else to do: gets what is not known, while the engine waits. A registered query
  /// keeps it, and fails if an endpoint does.
  std::function<RemoteAnswer(const RemoteRequest&)> fetch;

  /// Null if it is yet to be fetched.
  const RemoteAnswer* find(const RemoteRequest& request);
};

/// The call has changed nothing. Make it again with these answers too.
class AnswersNeeded : public std::runtime_error {
public:
  explicit AnswersNeeded(std::vector<RemoteRequest> requests)
      : std::runtime_error("answers from other servers are needed"),
        requests_(std::make_shared<const std::vector<RemoteRequest>>(std::move(requests))) {}

  [[nodiscard]] const std::vector<RemoteRequest>& requests() const { return *requests_; }

private:
  std::shared_ptr<const std::vector<RemoteRequest>> requests_;
};

/// A SERVICE or a LOAD without SILENT got no answer.
class RemoteError : public InputError {
public:
  RemoteError(const std::string& keyword, const RemoteAnswer& answer, Position position)
      : InputError(keyword + " failed: " + answer.error, position), fault_(answer.fault) {}

  [[nodiscard]] RemoteFault fault() const { return fault_; }

private:
  RemoteFault fault_;
};

/// For a caller that gives no answers.
RemoteAnswers refusingAll();

}  // namespace weir
