#pragma once

// Between the public header's types and the engine's own.

#include <weir/weir.hpp>

#include "engine/errors.hpp"
#include "engine/rdf/statement.hpp"
#include "engine/report/write.hpp"
#include "grammar/ast.hpp"
#include "grammar/input_error.hpp"

namespace weir::embed {

/// Runs `work`, and turns the engine's refusals into Errors.
template <class Work>
auto withPublicErrors(const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.describe(), error.position().line, error.position().column);
  } catch (const NotFoundError& error) {
    throw Error(error.what());
  } catch (const ConflictError& error) {
    throw Error(error.what());
  } catch (const LimitError& error) {
    throw Error(error.what());
  }
}

// These throw Error.
void requireIri(std::string_view what, const std::string& text);
ast::Query parsed(const Query& query);
Statements statementsOf(Document document);
Format formatFor(std::string_view name, const ast::Query& query, Delivery delivery);

Result resultOf(const Report& report);

}  // namespace weir::embed
