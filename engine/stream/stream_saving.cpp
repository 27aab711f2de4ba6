#include "engine/stream/stream.hpp"

namespace weir {

Stream::Stream(const Snapshot& saved, Instant now) : Stream(saved.name, saved.settings, now) {
  progress_ = saved.progress;
  latest_ = saved.latest;
  ring_ = Ring<Kept>(saved.first);
  elements_ = saved.elements;
  triples_ = saved.triples;
  late_ = saved.late;
  hear(now);
}

Stream::Snapshot Stream::snapshot() const {
  return {name_, settings_, progress_, latest_, first(), last(), waiting_.size(), elements_, triples_, late_};
}

void Stream::restore(const StampedElement& element, std::size_t bytes) {
  Kept kept{element, sizeof(Kept) + bytes};
  if (!holdsBack(element.time)) return release(std::move(kept));
  waiting_.emplace(element.time, std::move(kept));
}

std::vector<Stream::Kept> Stream::takeNewlyWaiting() {
  std::erase_if(newlyWaiting_, [&](const Kept& kept) { return !holdsBack(kept.stamped.time); });
  return std::exchange(newlyWaiting_, {});
}

}  // namespace weir
