#pragma once

#include <optional>
#include <string>

#include "config/settings.hpp"
#include "engine/rdf/read.hpp"
#include "grammar/ast.hpp"
#include "server/routes/handlers.hpp"

namespace weir::server {

/// The parameter `base`; empty if there is none.
std::string baseOf(const Parameters& parameters);

/// How to read the request's RDF. Throws HttpError for a type that Weir does not read.
ReadOptions readOptionsOf(const Call& call, const Services& services);

/// The request's JSON as UTF-8, taken out of it.
std::string takeJson(Request& request);

struct ParsedQuery {
  std::string text;
  ast::Query tree;
};

/// Parses the query that is the body, or a form's or the URL's `query`. A form's fields join the call's parameters.
ParsedQuery takeQuery(Call& call, const config::Settings& settings);

/// The error with the line of `text` that it points to.
InputError withExcerpt(const InputError& error, std::string_view text);

}  // namespace weir::server
