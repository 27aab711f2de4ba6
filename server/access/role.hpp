#pragma once

#include <string_view>

namespace weir::server {

enum class Role { Admin, Feed, Read, Anyone };

constexpr std::string_view roleName(Role role) {
  switch (role) {
    case Role::Admin: return "admin";
    case Role::Feed: return "feed";
    case Role::Read: return "read";
    case Role::Anyone: break;
  }
  return "anyone";
}

/// The roles of a caller. One token may be listed for several.
class Roles {
public:
  void add(Role role) { bits_ |= bitOf(role); }

  [[nodiscard]] bool empty() const { return bits_ == 0; }
  [[nodiscard]] bool allow(Role needed) const {
    return needed == Role::Anyone || (bits_ & (bitOf(needed) | bitOf(Role::Admin))) != 0;
  }

private:
  static constexpr unsigned bitOf(Role role) { return 1U << static_cast<unsigned>(role); }

  unsigned bits_ = 0;
};

}  // namespace weir::server
