#pragma once

// A term in a record is a number n. 0 is no term. An even n is followed by a key of n/2 bytes. An odd n repeats the
// key that was written out (n + 1)/2 keys ago.

#include <array>

#include "engine/saved/bytes.hpp"
#include "engine/term/term_view.hpp"

namespace weir::saved {

class TermWriter {
public:
  explicit TermWriter(ByteWriter& out) : out_(out) {}

  /// The term's text must outlive the writer.
  void write(TermView term);

private:
  ByteWriter& out_;
  std::vector<std::string_view> written_;
  std::array<std::uint32_t, 1024> recent_{};  ///< By a key's hash, its place in `written_`, from 1.
};

class TermReader {
public:
  explicit TermReader(ByteReader& in) : in_(in) {}

  /// The term points into the record.
  TermView read();
  TermView readBound();

private:
  ByteReader& in_;
  std::vector<TermView> written_;
};

}  // namespace weir::saved
