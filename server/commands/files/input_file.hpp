#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stop_token>
#include <string>

#include "engine/rdf/read.hpp"

namespace weir {

/// A file up to this size is read as one message.
inline constexpr std::size_t wholeFileLimit = std::size_t{64} << 20;

/// A file or pipe named on the command line, where "-" is standard input. Failures are FileErrors.
class InputFile {
public:
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(InputFile&& other) noexcept;
  InputFile& operator=(InputFile&&) = delete;

  /// What messages call it.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Whether it is a regular file within `wholeFileLimit`.
  [[nodiscard]] bool isSmall() const { return size_ && *size_ <= wholeFileLimit; }

  /// Works as a ByteSource. If `stop` is requested, it throws rather than pretend that the file has ended.
  std::size_t read(std::span<char> buffer, const std::stop_token& stop = {});

  /// Refuses more than `wholeFileLimit`.
  std::string readAll();

  /// The options, with the syntax that the extension gives.
  [[nodiscard]] ReadOptions rdfOptions(ReadOptions options) const;

private:
  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  int descriptor_ = -1;
  std::optional<std::size_t> size_;
};

/// The path's extension in lower case, with its dot.
std::string extensionOf(const std::string& path);

}  // namespace weir
