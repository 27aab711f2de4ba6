#pragma once

#include <array>
#include <bit>
#include <cstdint>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "engine/rdf/characters.hpp"

namespace weir {

/// A test of a byte, as a table.
template <bool (*Test)(int)>
bool lookUp(unsigned char byte) {
  static constexpr auto table = [] {
    std::array<bool, 256> passes{};
    for (std::size_t c = 0; c < passes.size(); ++c) passes[c] = Test(static_cast<int>(c));
    return passes;
  }();
  return table[byte];
}

/// Finds the first byte that is not plain ASCII content of an IRI or of a string. The text ends with a line break, so
/// there is one.
struct PortableSearch {
  static const char* endOfIriCharacters(const char* p, const char* /*end*/) {
    while (lookUp<isAsciiIriCharacter>(static_cast<unsigned char>(*p))) ++p;
    return p;
  }

  static const char* endOfStringCharacters(const char* p, const char* /*end*/) {
    while (static_cast<unsigned char>(*p) < 0x80 && *p != '"' && *p != '\\' && !isLineBreak(*p)) ++p;
    return p;
  }
};

#ifdef __x86_64__
/// The same, 32 bytes at a time. It never reads past the end.
struct Avx2Search {
  __attribute__((target("avx2,bmi"))) static const char* endOfIriCharacters(const char* p, const char* end) {
    // Most IRIs are shorter than two vectors, so taking two at once saves a branch that is hard to predict.
    for (; end - p >= 64; p += 64) {
      const std::uint64_t stops = iriStops(p) | std::uint64_t{iriStops(p + 32)} << 32U;
      if (stops != 0) return p + std::countr_zero(stops);
    }
    return PortableSearch::endOfIriCharacters(p, end);
  }

  __attribute__((target("avx2,bmi"))) static const char* endOfStringCharacters(const char* p, const char* end) {
    for (; end - p >= 32; p += 32) {
      const __m256i bytes = load(p);
      const __m256i quoting = _mm256_or_si256(equal(bytes, '"'), equal(bytes, '\\'));
      const __m256i breaks = _mm256_or_si256(equal(bytes, '\n'), equal(bytes, '\r'));
      const std::uint32_t stops = topBits(_mm256_or_si256(bytes, _mm256_or_si256(quoting, breaks)));
      if (stops != 0) return p + std::countr_zero(stops);
    }
    return PortableSearch::endOfStringCharacters(p, end);
  }

private:
  /// A byte's low half picks the set of high halves with which it is allowed. Bytes past ASCII pick the empty set.
  __attribute__((target("avx2"))) static std::uint32_t iriStops(const char* p) {
    static constexpr auto allowedHighHalves = [] {
      std::array<std::uint8_t, 32> table{};
      for (unsigned c = 0; c < 0x80; ++c) {
        if (isAsciiIriCharacter(static_cast<int>(c))) table[c % 16 + 16] = table[c % 16] |= 1U << (c / 16);
      }
      return table;
    }();
    const __m256i bytes = load(p);
    const __m256i highHalves = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(7));
    const __m256i bits =
        _mm256_shuffle_epi8(_mm256_set1_epi64x(static_cast<long long>(0x8040201008040201U)), highHalves);
    const __m256i allowed = _mm256_shuffle_epi8(load(allowedHighHalves.data()), bytes);
    return topBits(equal(_mm256_and_si256(allowed, bits), 0));
  }

  __attribute__((target("avx2"))) static __m256i load(const void* p) {
    return _mm256_loadu_si256(static_cast<const __m256i*>(p));
  }

  __attribute__((target("avx2"))) static __m256i equal(__m256i bytes, char c) {
    return _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(c));
  }

  __attribute__((target("avx2"))) static std::uint32_t topBits(__m256i bytes) {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(bytes));
  }
};
#endif

}  // namespace weir
