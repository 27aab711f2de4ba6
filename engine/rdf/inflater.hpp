#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/rdf/read.hpp"

struct z_stream_s;

namespace weir {

/// Deflate is HTTP's: zlib's format or, as some clients send it, the bare data.
enum class Compression : std::uint8_t { Gzip, Deflate };

inline constexpr std::string_view gzipSignature = "\x1F\x8B";

/// Unpacks bytes as they come. Gzip may have several members, as `cat` makes them.
class Inflater {
public:
  /// `start` has been read from the source already. For Deflate it must hold the first two bytes.
  Inflater(Compression compression, std::string start);

  /// As a ByteSource, which turns to `source` only when it has nothing to give. Throws InputError for bytes that are
  /// damaged or cut short.
  std::size_t read(std::span<char> buffer, const ByteSource& source);

  /// Reads until the end, or until it has one byte more than `limit`.
  std::string readPast(std::size_t limit, const ByteSource& source);

private:
  struct Ender {
    void operator()(z_stream_s* stream) const;
  };

  bool readMore(const ByteSource& source);
  bool startNextMember();
  std::size_t unpack(std::span<char> buffer);
  [[noreturn]] void fail(const std::string& fault) const;

  Compression compression_;
  std::unique_ptr<z_stream_s, Ender> stream_;
  std::string packed_;
  std::size_t used_ = 0;
  bool memberEnded_ = false;
};

/// None if the result would be larger than `limit`, in which case it stops there. Throws InputError.
std::optional<std::string> inflateWithin(std::size_t limit, Compression compression, std::string bytes);

}  // namespace weir
