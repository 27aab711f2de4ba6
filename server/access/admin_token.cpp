#include "server/access/admin_token.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/rand.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <filesystem>
#include <fstream>
#include <ostream>

namespace weir::server {
namespace {

namespace fs = std::filesystem;

constexpr const char* fileName = "admin-token.sha256";

[[noreturn]] void failOn(std::string_view action, const fs::path& path) {
  const std::error_code cause(errno, std::generic_category());
  throw std::runtime_error(fmt::format("cannot {} {}: {}", action, path.string(), cause.message()));
}

class OpenFile {
public:
  OpenFile(fs::path path, int flags)
      : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, S_IRUSR | S_IWUSR)) {
    if (descriptor_ < 0) failOn("open", path_);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { ::close(descriptor_); }

  void write(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
      if (written < 0) failOn("write", path_);
      bytes.remove_prefix(static_cast<std::size_t>(written));
    }
  }

  void sync() const {
    if (::fsync(descriptor_) != 0) failOn("sync", path_);
  }

private:
  fs::path path_;
  int descriptor_;
};

std::string hexOf(const Digest& bytes) {
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string newToken() {
  Digest bytes{};
  if (RAND_bytes(bytes.data(), static_cast<int>(bytes.size())) != 1) {
    throw std::runtime_error("cannot make an admin token: OpenSSL has no random numbers");
  }
  return "weir_" + hexOf(bytes);
}

Digest load(const fs::path& path) {
  std::ifstream file(path);
  if (!file) failOn("read", path);
  std::string hex;
  file >> hex;
  Digest digest{};
  bool valid = hex.size() == 2 * digest.size();
  for (std::size_t n = 0; valid && n < digest.size(); ++n) {
    const char* pair = &hex[2 * n];
    valid = std::from_chars(pair, pair + 2, digest[n], 16).ptr == pair + 2;
  }
  if (valid) return digest;
  throw std::runtime_error(path.string() + " holds no SHA-256 digest; delete it to get a new admin token");
}

void store(const fs::path& path, const Digest& digest) {
  const fs::path folder = path.parent_path();
  if (fs::create_directories(folder)) fs::permissions(folder, fs::perms::owner_all);
  const fs::path draft = path.string() + ".new";
  fs::remove(draft);
  const OpenFile file(draft, O_WRONLY | O_CREAT | O_EXCL);
  file.write(hexOf(digest) + '\n');
  file.sync();
  fs::rename(draft, path);
  OpenFile(folder, O_RDONLY | O_DIRECTORY).sync();
}

}  // namespace

Digest ownAdminToken(const config::Settings& settings, std::ostream& console) {
  const fs::path path = fs::path(settings.data) / fileName;
  if (!settings.memory && fs::exists(path)) return load(path);
  const std::string token = newToken();
  const Digest digest = digestOf(token);
  if (!settings.memory) store(path, digest);
  console << fmt::format("admin token: {}\n{}\n", token,
                         settings.memory ? "It holds until the server stops."
                                         : "It is shown only this once. To get another, delete " + path.string() +
                                               " and start the server again.")
          << std::flush;
  return digest;
}

}  // namespace weir::server
