#pragma once

#include <string_view>

#include "engine/term/term_table.hpp"

namespace weir::server {

/// What the endpoint can do, in the terms of SPARQL 1.1 Service Description: quads of the default graph.
TermTable serviceDescription(std::string_view endpoint);

}  // namespace weir::server
