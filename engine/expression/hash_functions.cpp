// The hashes of SPARQL 1.1 §17.4.6, and the random functions, which hash their solution's seed.

#include <openssl/evp.h>
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/expression/function.hpp"

namespace weir::expr {
namespace {

std::string hexOf(std::span<const unsigned char> bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string hex;
  for (const unsigned char byte : bytes) hex += {digits[byte >> 4], digits[byte & 15]};
  return hex;
}

Value digestOf(const Value& text, const EVP_MD* algorithm) {
  std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
  unsigned size = 0;
  if (text.type() != Type::String ||
      EVP_Digest(text.text().data(), text.text().size(), bytes.data(), &size, algorithm, nullptr) != 1) {
    return {};
  }
  return Value::ofString(hexOf(std::span(bytes).first(size)));
}

Function digest(const EVP_MD* algorithm) {
  return {[algorithm](Arguments arguments) { return digestOf(arguments[0], algorithm); }, {1}};
}

/// Mixes the seed with the last argument: the number of the call, or BNODE's label.
XXH128_hash_t draw(Arguments arguments) {
  std::string input(arguments.front().spelled().view().key());
  input += arguments.back().spelled().view().key();
  return XXH3_128bits(input.data(), input.size());
}

XXH128_canonical_t drawBytes(Arguments arguments) {
  XXH128_canonical_t bytes{};
  XXH128_canonicalFromHash(&bytes, draw(arguments));
  return bytes;
}

Value randomNumber(Arguments arguments) {
  constexpr int bits = std::numeric_limits<double>::digits;
  return Value::ofReal(Type::Double, std::ldexp(static_cast<double>(draw(arguments).low64 >> (64 - bits)), -bits));
}

/// Version 4 of RFC 4122.
std::string uuidText(Arguments arguments) {
  XXH128_canonical_t bytes = drawBytes(arguments);
  bytes.digest[6] = (bytes.digest[6] & 0x0F) | 0x40;
  bytes.digest[8] = (bytes.digest[8] & 0x3F) | 0x80;
  std::string text = hexOf(bytes.digest);
  for (const std::size_t at : {8, 13, 18, 23}) text.insert(at, 1, '-');
  return text;
}

Value uuid(Arguments arguments) {
  return Value::fromKey(iriKey("urn:uuid:" + uuidText(arguments)));
}

Value strUuid(Arguments arguments) {
  return Value::ofString(uuidText(arguments));
}

Value blankNode(Arguments arguments) {
  if (arguments.size() > 2 && arguments[2].type() != Type::String) return {};
  return Value::fromKey(blankKey('n' + hexOf(drawBytes(arguments).digest)));
}

}  // namespace

std::optional<Function> hashFunction(ast::Builtin builtin) {
  using enum ast::Builtin;
  switch (builtin) {
    case Md5: return digest(EVP_md5());
    case Sha1: return digest(EVP_sha1());
    case Sha256: return digest(EVP_sha256());
    case Sha384: return digest(EVP_sha384());
    case Sha512: return digest(EVP_sha512());
    default: return std::nullopt;
  }
}

std::optional<Function> randomFunction(ast::Builtin builtin) {
  using enum ast::Builtin;
  switch (builtin) {
    case Rand: return Function{randomNumber, {2}};
    case Uuid: return Function{uuid, {2}};
    case StrUuid: return Function{strUuid, {2}};
    case Bnode: return Function{blankNode, {2, 3}};
    default: return std::nullopt;
  }
}

}  // namespace weir::expr
