#pragma once

// Finds the query or update in a request, in each way that the SPARQL 1.1 Protocol has of sending one.

#include <string>

#include "config/settings.hpp"
#include "grammar/parse.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

struct SparqlText {
  enum class Kind { Query, Update };

  Kind kind = Kind::Query;
  std::string text;
};

/// Whether the body is a form, whatever its Content-Type says short of naming a syntax.
bool hasFormBody(const Request& request);

/// Takes the body, or a form's or the URL's `query` or `update`. A form's fields join the call's parameters. The
/// field's name gives the kind, or else the Content-Type, or else the text.
SparqlText takeSparql(Call& call, const config::Settings& settings);

ParseOptions parseOptionsOf(const Call& call, const config::Settings& settings);

struct ParsedQuery {
  std::string text;
  ast::Query tree;
};

/// For a route that takes no update.
ParsedQuery takeQuery(Call& call, const config::Settings& settings);

/// Federation::withAnswers, which also adds the offending line of `text` to an InputError.
Task<std::size_t> runOnEngine(Services& services, Purpose purpose, std::size_t bytes, std::string_view text,
                              std::function<void(Engine&, const RemoteAnswers&)> work);

/// The error with the line of `text` that it points to.
InputError withExcerpt(const InputError& error, std::string_view text);

}  // namespace weir::server
