#include "engine/rdf/inflater.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>

#include "grammar/input_error.hpp"

namespace weir {
namespace {

constexpr std::size_t readSize = 64 * 1024;

/// zlib counts in 32 bits.
constexpr std::size_t largestStep = std::size_t{1} << 30;

/// RFC 1950 §2.2
bool hasZlibHeader(std::string_view start) {
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(start[at]); };
  return start.size() >= 2 && byte(0) % 16 == Z_DEFLATED && (byte(0) * 256 + byte(1)) % 31 == 0;
}

int windowBitsOf(Compression compression, std::string_view start) {
  constexpr int gzipWrapping = 16;
  if (compression == Compression::Gzip) return MAX_WBITS + gzipWrapping;
  return hasZlibHeader(start) ? MAX_WBITS : -MAX_WBITS;
}

}  // namespace

void Inflater::Ender::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

Inflater::Inflater(Compression compression, std::string start)
    : compression_(compression), stream_(new z_stream{}), packed_(std::move(start)) {
  if (inflateInit2(stream_.get(), windowBitsOf(compression, packed_)) != Z_OK) throw std::bad_alloc();
}

std::size_t Inflater::read(std::span<char> buffer, const ByteSource& source) {
  for (;;) {
    if (!memberEnded_ || startNextMember()) {
      if (const std::size_t size = unpack(buffer); size > 0) return size;
    }
    if (used_ < packed_.size() || readMore(source)) continue;
    if (!memberEnded_) fail("is cut short");
    return 0;
  }
}

std::string Inflater::readPast(std::size_t limit, const ByteSource& source) {
  std::string bytes;
  std::size_t filled = 0;
  while (filled <= limit) {
    // Growing in steps leaves a small message without much unused memory, which a stream would retain.
    bytes.resize(filled + std::min(limit - filled, std::clamp<std::size_t>(filled, 255, readSize)) + 1);
    const std::size_t size = read(std::span(bytes).subspan(filled), source);
    if (size == 0) break;
    filled += size;
  }
  bytes.resize(filled);
  return bytes;
}

bool Inflater::readMore(const ByteSource& source) {
  used_ = 0;
  packed_.resize(readSize);
  packed_.resize(source(packed_));
  return !packed_.empty();
}

/// Zeros may pad the end, as on a tape.
bool Inflater::startNextMember() {
  used_ = std::min(packed_.find_first_not_of('\0', used_), packed_.size());
  if (used_ == packed_.size()) return false;
  if (compression_ != Compression::Gzip || packed_[used_] != gzipSignature[0]) fail("has other bytes after its end");
  inflateReset(stream_.get());
  memberEnded_ = false;
  return true;
}

std::size_t Inflater::unpack(std::span<char> buffer) {
  const auto offered = static_cast<uInt>(std::min(packed_.size() - used_, largestStep));
  const auto room = static_cast<uInt>(std::min(buffer.size(), largestStep));
  stream_->next_in = reinterpret_cast<Bytef*>(packed_.data() + used_);
  stream_->avail_in = offered;
  stream_->next_out = reinterpret_cast<Bytef*>(buffer.data());
  stream_->avail_out = room;
  const int status = inflate(stream_.get(), Z_SYNC_FLUSH);
  if (status == Z_MEM_ERROR) throw std::bad_alloc();
  if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) {
    fail(std::string("is not valid: ") + (stream_->msg != nullptr ? stream_->msg : zError(status)));
  }
  memberEnded_ = status == Z_STREAM_END;
  used_ += offered - stream_->avail_in;
  return room - stream_->avail_out;
}

void Inflater::fail(const std::string& fault) const {
  throw InputError((compression_ == Compression::Gzip ? "the gzip data " : "the deflate data ") + fault);
}

std::optional<std::string> inflateWithin(std::size_t limit, Compression compression, std::string bytes) {
  const auto nothingMore = [](std::span<char> /*buffer*/) { return std::size_t{0}; };
  std::string unpacked = Inflater(compression, std::move(bytes)).readPast(limit, nothingMore);
  if (unpacked.size() > limit) return std::nullopt;
  return unpacked;
}

}  // namespace weir
