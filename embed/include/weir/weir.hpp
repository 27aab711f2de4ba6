#pragma once

// Weir's engine inside another program. This header needs only the standard library.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace weir::embed {

using Duration = std::chrono::nanoseconds;
using Time = std::chrono::sys_time<Duration>;

/// The call was refused, and has changed nothing. `what()` has the place, the cause and the offending line.
class Error : public std::runtime_error {
public:
  explicit Error(const std::string& text, std::uint64_t line = 0, std::uint64_t column = 0)
      : std::runtime_error(text), line_(line), column_(column) {}

  /// Both count from 1, and 0 means unknown.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] std::uint64_t column() const { return column_; }

private:
  std::uint64_t line_;
  std::uint64_t column_;
};

/// The call had its effect, but a registered query has failed, and has been removed.
class QueryFailure : public std::runtime_error {
public:
  QueryFailure(const std::string& query, const std::string& cause)
      : std::runtime_error("the query \"" + query + "\" failed: " + cause), query_(query) {}

  [[nodiscard]] std::string query() const { return query_.what(); }

private:
  std::runtime_error query_;  // Unlike a string, it is copied without throwing.
};

/// Reads a time such as 2025-03-14T06:30:00Z. Throws Error.
Time parseTime(std::string_view text);
std::string formatTime(Time time);

struct Term {
  enum class Kind { Unbound, Iri, Blank, Literal };

  Kind kind = Kind::Unbound;
  std::string text{};      ///< The IRI, the label or the lexical form.
  std::string datatype{};  ///< Empty for a string.
  std::string language{};

  // Each is empty unless this is a valid literal of such a type, and its value fits.
  [[nodiscard]] std::optional<double> number() const;
  [[nodiscard]] std::optional<std::int64_t> integer() const;
  [[nodiscard]] std::optional<bool> boolean() const;
  [[nodiscard]] std::optional<Time> time() const;

  bool operator==(const Term&) const = default;
};

/// A report of a registered query, or the answer to one that was asked once.
struct Result {
  std::uint64_t sequence = 0;          ///< From 1. An answer has 0, and no time.
  std::optional<Time> time;            ///< Of the evaluation.
  std::vector<std::string> variables;  ///< For a graph: subject, predicate and object.
  std::vector<std::vector<Term>> rows;
  std::optional<bool> boolean;  ///< Of ASK.

  /// Throws std::out_of_range.
  [[nodiscard]] const Term& at(std::size_t row, std::string_view variable) const;
};

/// Sparql covers C-SPARQL, CQELS and RSP-QL.
enum class Language { Sparql, Tequila, XaLib };

struct Query {
  std::string text;
  Language language = Language::Sparql;
  std::string base{};  ///< With none, relative IRIs stay as written.
};

/// RDF in any syntax that Weir reads.
struct Document {
  std::string text;
  std::string mediaType{};  ///< With none, the syntax is recognised from the text.
  std::string base{};
};

struct StreamOptions {
  Duration lateness{};
  std::optional<Duration> idle{};
  std::string timePredicate{};  ///< An IRI.
};

struct Limits {
  std::size_t retainedStreamBytes = std::size_t{64} << 20;
  std::size_t queryBytes = std::size_t{1} << 30;
  std::size_t steps = 100'000'000;  ///< Of one evaluation in Tequila or XaLib.
};

using Warnings = std::vector<std::string>;

struct Fed {
  std::uint64_t elements = 0;  ///< Accepted, as are `triples`.
  std::uint64_t triples = 0;
  std::uint64_t late = 0;  ///< Elements that reach no query.
  Warnings warnings;
};

/// Streams, static data and queries, all in memory. It starts no thread, and one thread at a time may call it.
///
/// A call runs the callbacks of all reports that it has made due before it returns. A callback may call the engine. If
/// it throws, the call throws that, and the remaining reports wait for the next call that can cause any.
class Engine {
public:
  explicit Engine(const Limits& limits = {});
  ~Engine();
  Engine(Engine&& other) noexcept;
  Engine& operator=(Engine&& other) noexcept;

  /// Adds static data: to the named graph, or else to the default graph and the document's own graphs.
  Warnings load(Document document, const std::string& graph = {});

  /// The query sees the elements that come from now on.
  Warnings registerQuery(const std::string& name, const Query& query, std::function<void(const Result&)> onReport);

  /// The same, with a format as in `weir run --format`. The texts add up to one document, with one header.
  Warnings registerQuery(const std::string& name, const Query& query, std::string_view format,
                         std::function<void(std::string_view)> onText);

  void removeQuery(const std::string& name);

  /// These three create the stream if need be. `time` is for elements that have none of their own.
  void configure(const std::string& stream, const StreamOptions& options);
  Fed feed(const std::string& stream, Document message, std::optional<Time> time = {});
  void declareProgress(const std::string& stream, Time through);

  /// Lets streams on arrival time, and idle ones, follow the system's clock. Others do not need it.
  void tick();

  /// Answers once, over the static data and the retained elements.
  Result ask(const Query& query);
  std::string ask(const Query& query, std::string_view format);

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weir::embed
