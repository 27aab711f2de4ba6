#include "server/access/tokens.hpp"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "config/access_values.hpp"
#include "config/settings.hpp"
#include "server/http/text.hpp"

namespace weir::server {

Digest digestOf(std::string_view token) {
  Digest digest{};
  if (EVP_Digest(token.data(), token.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL cannot compute SHA-256");
  }
  return digest;
}

void Tokens::addFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path)) {
    const std::error_code cause(file ? EISDIR : errno, std::generic_category());
    throw std::runtime_error(fmt::format("cannot read the token-file {}: {}", path, cause.message()));
  }
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  const std::size_t before = entries_.size();
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    if (line.starts_with(byteOrderMark)) line.erase(0, byteOrderMark.size());
    try {
      addLine(trimmed(std::string_view(line).substr(0, line.find('#'))));
    } catch (const config::SettingError& error) {
      throw std::runtime_error(fmt::format("{}:{}: {}", path, number, error.what()));
    }
  }
  if (entries_.size() == before) throw std::runtime_error(fmt::format("the token-file {} holds no token", path));
}

void Tokens::addLine(std::string_view line) {
  if (line.empty()) return;
  const std::string_view name = line.substr(0, line.find_first_of(" \t"));
  for (const Role role : {Role::Admin, Role::Feed, Role::Read}) {
    if (name == roleName(role)) return add(digestOf(config::readToken(trimmed(line.substr(name.size())))), role);
  }
  throw config::SettingError("expected admin, feed or read, then a space and a token");
}

bool Tokens::has(Role role) const {
  return std::ranges::find(entries_, role, &Entry::role) != entries_.end();
}

Roles Tokens::rolesOf(std::string_view token) const {
  const Digest digest = digestOf(token);
  Roles roles;
  for (const Entry& entry : entries_) {
    if (CRYPTO_memcmp(entry.digest.data(), digest.data(), digest.size()) == 0) roles.add(entry.role);
  }
  return roles;
}

}  // namespace weir::server
