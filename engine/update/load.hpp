#pragma once

#include "engine/remote/answers.hpp"
#include "engine/update/modify.hpp"

namespace weir {

/// Throws UnsupportedError unless the LOAD is SILENT or of an http or https URL. No file is read on a client's word.
void requireFetchable(const ast::Operation& load);

/// The answers, which must have each LOAD's document. Throws AnswersNeeded with all that are missing.
RemoteAnswers withDocumentsOf(const ast::Update& update, RemoteAnswers answers);

/// SPARQL 1.1 Update §3.1.4. Returns the warnings.
std::vector<ast::Warning> applyLoad(const ModifyContext& context, const ast::Operation& load,
                                    const RemoteAnswers& answers);

}  // namespace weir
