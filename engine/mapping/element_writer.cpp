#include "engine/mapping/element_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/stream/element_parts.hpp"
#include "grammar/input_error.hpp"

namespace weir::mapping {

void ElementWriter::begin(std::uint64_t line, std::optional<Instant> time) {
  constexpr TermView generatedAtTime("<http://www.w3.org/ns/prov#generatedAtTime>");
  std::vector<Statement>& list = blocks_.list();
  start_ = list.size();
  name_ = blocks_.keep(key_.assign(recordNameStart).append(std::to_string(elements_ + 1)));
  if (time) {
    appendInstant(key_.assign(1, '"'), *time);
    key_ += "\"^^<http://www.w3.org/2001/XMLSchema#dateTime>";
    list.push_back({name_, generatedAtTime, blocks_.keep(key_), {}, line});
  }
  firstTriple_ = list.size();
}

void ElementWriter::end() {
  std::vector<Statement>& list = blocks_.list();
  if (list.size() == firstTriple_) return list.resize(start_);
  ++elements_;
  for (Statement& statement : std::span(list).subspan(firstTriple_)) {
    if (statement.graph) throw InputError("a record is one element, so it cannot hold a graph of its own");
    statement.graph = name_;
    bytes_ += sizeof statement + statement.subject.key().size() + statement.object.key().size();
  }
  if (bytes_ > maxBytes_) {
    throw InputError(fmt::format(
        "the records up to here make more than {} MiB of triples; send them in several messages", maxBytes_ >> 20));
  }
}

void ElementWriter::reserveFor(std::size_t bytesRead, std::size_t bytesLeft) {
  constexpr std::uint64_t sample = 256;
  constexpr std::size_t mostStatements = std::size_t{4} << 20;
  if (elements_ < sample || std::exchange(hasReserved_, true)) return;
  std::vector<Statement>& list = blocks_.list();
  const std::size_t expected = list.size() + list.size() * bytesLeft / bytesRead;
  list.reserve(std::min({expected + expected / 16, mostStatements, maxBytes_ / sizeof(Statement)}));
}

}  // namespace weir::mapping
