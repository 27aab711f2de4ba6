#include "server/commands/run/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <memory>

namespace weir {

void useHugePages() {
#ifdef __GLIBC__
  constexpr int reserve = 256 << 20;
  constexpr int largestOnHeap = 4 << 20;  // A table that outgrows its place on the heap leaves a hole.
  constexpr std::size_t hugePage = std::size_t{2} << 20;
  rlimit addresses{};
  if (getrlimit(RLIMIT_AS, &addresses) != 0 || addresses.rlim_cur != RLIM_INFINITY) return;

  // One allocation makes the heap grow by the reserve, which takes no memory until it is touched.
  void* start = sbrk(0);
  // NOLINTBEGIN(concurrency-mt-unsafe): there is no other thread yet.
  mallopt(M_MMAP_THRESHOLD, largestOnHeap);
  mallopt(M_TOP_PAD, reserve);
  // NOLINTEND(concurrency-mt-unsafe)
  const auto block = std::make_unique_for_overwrite<char[]>(hugePage);
  static_cast<volatile char&>(block[0]) = 0;
  auto size = static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - static_cast<char*>(start));
  if (std::align(hugePage, hugePage, start, size)) madvise(start, size, MADV_HUGEPAGE);
#endif
}

}  // namespace weir
