#include "server/net/upload_budget.hpp"

namespace weir::server {
namespace {

std::size_t counted(std::size_t bytes) {
  return bytes <= UploadBudget::freeBytes ? 0 : bytes;
}

}  // namespace

UploadBudget::Share::~Share() {
  stopWaiting();
  budget_.used_ -= counted(size_);
  if (isOverdrawn()) budget_.overdrawn_ = nullptr;
}

bool UploadBudget::Share::resize(std::size_t bytes) {
  const bool frees = counted(bytes) < counted(size_);
  wanted_ = bytes;
  if (!takeWanted()) {
    if (!place_) place_ = budget_.waiting_.insert(budget_.waiting_.end(), this);
    return false;
  }
  if (frees) {
    if (budget_.used_ <= budget_.limit_ || (isOverdrawn() && counted(size_) == 0)) budget_.overdrawn_ = nullptr;
    budget_.wake();
  }
  return true;
}

bool UploadBudget::Share::takeWanted() {
  const std::size_t used = budget_.used_ - counted(size_) + counted(wanted_);
  if (used > budget_.used_ && used > budget_.limit_) {
    if (budget_.overdrawn_ != nullptr && !isOverdrawn()) return false;
    budget_.overdrawn_ = this;
  }
  budget_.used_ = used;
  size_ = wanted_;
  stopWaiting();
  return true;
}

void UploadBudget::Share::stopWaiting() {
  if (place_) budget_.waiting_.erase(*place_);
  place_.reset();
}

void UploadBudget::wake() {
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    Share& share = **next++;
    if (share.takeWanted()) share.onRoom_();
  }
}

}  // namespace weir::server
