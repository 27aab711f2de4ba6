#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/rdf/read.hpp"

namespace weir {

struct Encoding {
  std::string name;          ///< As iconv knows it. Empty for UTF-8.
  std::size_t markSize = 0;  ///< Of the byte order mark.
};

/// Whether detectEncoding needs no more of a text than this start.
bool showsEncoding(std::string_view start);

/// A byte order mark decides, then the zero bytes of evident UTF-16 or UTF-32, then the declared charset, and then an
/// XML declaration (RFC 7303 §3.2).
Encoding detectEncoding(std::string_view start, std::string_view charset);

/// Gives a source's text as UTF-8, which it leaves to its reader to validate.
///
/// Bytes that are not valid in another encoding become one byte that is never valid in UTF-8, and end the text. So the
/// reader, which counts lines and columns anyway, finds them in their place.
class Transcoder {
public:
  /// `start` has been read from the source already, and has no byte order mark. Throws InputError for an unknown name.
  Transcoder(ByteSource source, std::string start, const std::string& encodingName);

  /// As a ByteSource. The buffer has room for at least `leastRoom` bytes.
  std::size_t read(std::span<char> buffer);

  static constexpr std::size_t leastRoom = 64;

private:
  struct Closer {
    void operator()(void* converter) const;
  };

  std::size_t convert(std::span<char> buffer);
  bool readMore();

  ByteSource source_;
  std::string unread_;
  std::unique_ptr<void, Closer> converter_;
  bool invalid_ = false;
  bool ended_ = false;
};

}  // namespace weir
