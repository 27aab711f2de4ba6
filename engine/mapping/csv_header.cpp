#include "engine/mapping/csv_header.hpp"

#include <fmt/format.h>

#include <utility>

#include "engine/rdf/characters.hpp"

namespace weir::mapping {

CsvHeader::CsvHeader(std::vector<std::string> names, Mapper& mapper)
    : names_(std::move(names)), columns_(mapper.fields().size()) {
  FieldNames& fields = mapper.fields();
  for (const bool isExact : {true, false}) {
    const std::vector<std::optional<std::size_t>> settled = columns_;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const auto match = fields.match(names_[column]);
      if (!match || match->isExact != isExact || settled[match->field]) continue;
      if (const auto earlier = std::exchange(columns_[match->field], column)) {
        clash_ =
            fmt::format(R"(the columns {} ("{}") and {} ("{}") could both be the field '{}'; rename one)", *earlier + 1,
                        printable(names_[*earlier]), column + 1, printable(names_[column]), fields.name(match->field));
      }
    }
  }
  for (std::size_t field = 0; field < fields.size(); ++field) {
    if (columns_[field]) {
      ++matches_;
    } else if (mapper.needs(field)) {
      missing_.push_back(printable(fields.name(field)));
    }
  }
}

std::string CsvHeader::describeMissing() const {
  return fmt::format("has no column for '{}', which the mapping reads; it has: {}", fmt::join(missing_, "', '"),
                     printable(fmt::format("{}", fmt::join(names_, " | ")), 300));
}

void CsvHeader::requireDistinct(Position position) const {
  if (!clash_.empty()) throw InputError(clash_, position);
}

}  // namespace weir::mapping
