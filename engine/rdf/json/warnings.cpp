#include "engine/rdf/json/warnings.hpp"

#include <algorithm>
#include <utility>

namespace weir::jsonld {

void Warnings::add(std::uint64_t line, std::string cause) {
  constexpr std::size_t mostListed = 20;
  if (const auto same = std::ranges::find(listed_, cause, &Warning::cause); same != listed_.end()) {
    ++same->repeats;
  } else if (listed_.size() < mostListed) {
    listed_.push_back({line, std::move(cause)});
  } else {
    ++unlisted_;
  }
}

void Warnings::report(BlockBuilder& output) {
  for (; listedTold_ < listed_.size(); ++listedTold_) {
    const Warning& warning = listed_[listedTold_];
    std::string text = "line " + std::to_string(warning.line) + ": " + warning.cause;
    if (warning.repeats > 0) text += " (" + std::to_string(warning.repeats + 1) + " times)";
    output.warn(std::move(text));
  }
  // An endless input is told the total each time that it has doubled.
  if (unlisted_ <= 2 * unlistedTold_) return;
  unlistedTold_ = unlisted_;
  output.warn("and " + std::to_string(unlisted_) + " more dropped by JSON-LD's rules");
}

}  // namespace weir::jsonld
