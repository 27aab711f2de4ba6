#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "engine/mapping/settings.hpp"
#include "engine/rdf/read.hpp"

namespace weir {

namespace mapping {
class Mapper;
}

/// What is known of a document besides its ReadOptions.
struct MappedInput {
  bool isCsv = false;      ///< As declared. Otherwise the text shows what it is.
  std::string_view topic;  ///< Empty for none.
  std::size_t maxBytes = std::numeric_limits<std::size_t>::max();  ///< Of the triples that it makes.
};

/// Turns JSON objects and CSV rows into elements, and reads RDF as it is. Any number of threads may read with it.
class Mapping {
public:
  /// `options` are for the template or the context, which is compiled when it is first needed.
  Mapping(mapping::Settings settings, ReadOptions options);
  ~Mapping();

  /// Compiles it now. Throws InputError, with the place in the template or the context.
  void check() const;

  /// The same, but the place is told in the error's text, for a mapping that stands inside another document.
  void checkAsPart() const;

  /// As readRdf.
  Statements read(std::string bytes, const ReadOptions& options, const MappedInput& input = {}) const;

  /// As readRdfBlocks.
  void readBlocks(const ByteSource& source, const ReadOptions& options, const MappedInput& input,
                  const std::function<void(Statements&&)>& sink) const;

private:
  class Loan;

  [[nodiscard]] std::unique_ptr<mapping::Mapper> compile() const;
  [[nodiscard]] std::unique_ptr<mapping::Mapper> compileAsPart() const;
  void giveBack(std::unique_ptr<mapping::Mapper> mapper) const;

  const mapping::Settings settings_;
  const ReadOptions options_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<mapping::Mapper>> idle_;  ///< So that no message pays for compiling.
};

/// Whether the type, which is in lower case and has no parameters, declares CSV or its kin.
bool isCsvMediaType(std::string_view mediaType);

bool isCsvFileName(std::string_view name);

}  // namespace weir
