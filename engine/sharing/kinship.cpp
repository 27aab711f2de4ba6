#include "engine/sharing/kinship.hpp"

namespace weir {

void Kinship::add(Cohort& cohort) {
  const std::shared_ptr<const Likeness>& likeness = cohort.firstVariant().likeness;
  if (!likeness->canShare()) return;
  auto kin = std::ranges::find_if(kins_, [&](const Kin& each) { return each.likeness->isKinOf(*likeness); });
  if (kin == kins_.end()) kin = kins_.insert(kin, {likeness, {}});
  kin->cohorts.push_back(cohort.weak_from_this());
}

void Kinship::unite() {
  for (Kin& kin : kins_) {
    std::erase_if(kin.cohorts, [](const auto& cohort) { return cohort.expired(); });
    if (kin.cohorts.size() < 2) continue;
    // Trying every pair would be quadratic. The oldest has full windows, and a neighbour may have started together.
    const std::shared_ptr<Cohort> oldest = kin.cohorts.front().lock();
    std::shared_ptr<Cohort> neighbour;
    for (std::size_t n = 1; n < kin.cohorts.size(); ++n) {
      std::shared_ptr<Cohort> guest = kin.cohorts[n].lock();
      if (!oldest->absorb(*guest) && !(neighbour && neighbour->absorb(*guest))) neighbour = std::move(guest);
    }
  }
  std::erase_if(kins_, [](const Kin& kin) { return kin.cohorts.empty(); });
}

}  // namespace weir
