#include "server/routes/library.hpp"

#include <filesystem>
#include <fstream>

#include "config/values.hpp"
#include "engine/rdf/encoding.hpp"
#include "server/http/text.hpp"

namespace weir::server {
namespace {

namespace fs = std::filesystem;

void requireInside(const fs::path& relative, const std::string& path) {
  if (relative.is_relative() && !relative.empty() && *relative.begin() != "..") return;
  throw InputError(quote(path) + " is outside the folder of the setting library, so it cannot be imported");
}

std::optional<std::string> readFrom(const fs::path& folder, const std::string& path, std::size_t limit) {
  std::error_code error;
  const fs::path file = fs::canonical(folder / path, error);
  if (error) return std::nullopt;
  requireInside(file.lexically_relative(fs::canonical(folder, error)), path);  // A link may lead out.
  const std::uintmax_t size = fs::file_size(file, error);
  if (error) throw InputError(quote(path) + " is not a file");
  if (size > limit) {
    throw InputError(quote(path) + " is larger than " + config::formatSize(limit) + ", the setting max-query-size");
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError("the server cannot read " + quote(path));
  }
  return decodeText(std::move(bytes));
}

}  // namespace

Importer libraryOf(const config::Settings& settings) {
  return [&settings](const std::string& path) {
    requireInside(path, path);
    return settings.library ? readFrom(*settings.library, path, settings.maxQuerySize) : std::nullopt;
  };
}

}  // namespace weir::server
