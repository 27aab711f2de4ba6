#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "engine/mapping/element_writer.hpp"
#include "engine/mapping/field_names.hpp"
#include "engine/mapping/record.hpp"
#include "engine/mapping/spellings.hpp"
#include "engine/rdf/read.hpp"

namespace weir::mapping {

/// A compiled mapping, with its scratch memory. It takes one document at a time.
class Mapper {
public:
  explicit Mapper(const Settings& settings) : settings_(settings), spellings_(settings) {}
  Mapper(const Mapper&) = delete;
  virtual ~Mapper() = default;

  [[nodiscard]] const Settings& settings() const { return settings_; }
  FieldNames& fields() { return fields_; }
  Spellings& spellings() { return spellings_; }

  /// `topic` is empty if the message has none. It must last until the document has been read.
  virtual void startDocument(std::string_view /*topic*/) { spellings_.startDocument(); }

  /// Whether the document must have the field.
  [[nodiscard]] virtual bool needs(std::size_t field) const { return fields_.isRequired(field); }

  /// Throws json::Fault, or InputError without a place.
  virtual void map(const Record& record, ElementWriter& output) = 0;

protected:
  /// The time in the time's field. Throws InputError.
  std::optional<Instant> timeIn(const Field& field);

private:
  const Settings& settings_;
  FieldNames fields_;
  Spellings spellings_;
};

/// These throw InputError, with the place in the template or the context. The settings must outlive the mapper.
std::unique_ptr<Mapper> makeTemplateMapper(const Settings& settings, const ReadOptions& options);
std::unique_ptr<Mapper> makeContextMapper(const Settings& settings, const ReadOptions& options);

}  // namespace weir::mapping
