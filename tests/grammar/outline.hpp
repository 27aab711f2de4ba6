#pragma once

#include <string>

#include "grammar/parse.hpp"

namespace weir::test {

/// Parses a query in which `:name` is the IRI `<name>`.
ast::Query parse(const std::string& text);

/// The error that parseQuery throws, or one that says "no error".
InputError errorOf(const std::string& text, const ParseOptions& options = {});

/// A tree on one line, with every bracket written and the standard namespaces shortened.
std::string outline(const ast::Path& path);
std::string outline(const ast::Pattern& pattern);
std::string outline(const ast::Select& select);

std::string repeated(const std::string& text, std::size_t times);

}  // namespace weir::test
