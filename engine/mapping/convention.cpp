#include "engine/mapping/convention.hpp"

namespace weir::mapping {

char Convention::assume(char likely, bool needsProof, std::string_view text, std::uint64_t line) {
  if (!assumed_ || (needsProof && !needsProof_)) example_ = {std::string(text), line};
  if (!assumed_) assumed_ = shown_.empty() ? likely : shown_.front();
  needsProof_ |= needsProof;
  return *assumed_;
}

const Convention::Example* Convention::doubt() const {
  if (!assumed_) return nullptr;
  const bool stands = shown_.empty() ? !needsProof_ : shown_ == std::string(1, *assumed_);
  return stands ? nullptr : &example_;
}

}  // namespace weir::mapping
