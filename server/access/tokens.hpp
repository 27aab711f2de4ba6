#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "server/access/role.hpp"

namespace weir::server {

/// SHA-256.
using Digest = std::array<unsigned char, 32>;

Digest digestOf(std::string_view token);

/// The tokens that a server knows, by their digests.
class Tokens {
public:
  void add(const Digest& digest, Role role) { entries_.push_back({digest, role}); }

  /// Reads lines of ROLE TOKEN. Throws std::runtime_error with the place, and quotes nothing from the file.
  void addFile(const std::string& path);

  [[nodiscard]] bool has(Role role) const;

  /// The time that it takes tells nothing of how near the token is to a known one.
  [[nodiscard]] Roles rolesOf(std::string_view token) const;

private:
  struct Entry {
    Digest digest;
    Role role;
  };

  void addLine(std::string_view line);

  std::vector<Entry> entries_;
};

}  // namespace weir::server
