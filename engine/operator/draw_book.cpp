#include "engine/operator/draw_book.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <random>

namespace weir {
namespace {

/// A draw is so many random digits, then its number.
constexpr std::size_t prefixSize = 32;

std::uint64_t numberOf(std::string_view draw) {
  std::uint64_t number = 0;
  draw.remove_prefix(std::min(prefixSize, draw.size()));
  std::from_chars(draw.data(), draw.data() + draw.size(), number);
  return number;
}

}  // namespace

std::string DrawBook::draw(const std::string& solution) {
  if (auto kept = aside_.extract(solution)) return std::move(kept.mapped());
  if (prefix_.empty()) {
    std::random_device device;
    prefix_ = fmt::format("{:08x}{:08x}{:08x}{:08x}", device(), device(), device(), device());
  }
  std::string fresh = prefix_ + std::to_string(++lastNumber_);
  if (keepsRecord_) changes_[lastNumber_] = Entry{solution, fresh};
  return fresh;
}

void DrawBook::setAside(Entry entry) {
  if (!keepsRecord_) return;
  lastNumber_ = std::max(lastNumber_, numberOf(entry.draw));
  aside_.emplace(std::move(entry.solution), std::move(entry.draw));
}

void DrawBook::endEvaluation() {
  for (const auto& [solution, draw] : aside_) {
    if (changes_.erase(numberOf(draw)) == 0) changes_[numberOf(draw)] = std::nullopt;
  }
  aside_.clear();
}

}  // namespace weir
