// The benchmark's yardstick: parses N-Quads, N-Triples or TriG files with Serd, does nothing with them, and prints how
// many statements they hold.

#include <serd/serd.h>

#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string_view>

namespace {

SerdStatus countStatement(void* count, SerdStatementFlags, const SerdNode*, const SerdNode*, const SerdNode*,
                          const SerdNode*, const SerdNode*, const SerdNode*) {
  ++*static_cast<std::size_t*>(count);
  return SERD_SUCCESS;
}

SerdSyntax syntaxOf(std::string_view path) {
  if (path.ends_with(".trig")) return SERD_TRIG;
  return path.ends_with(".nt") ? SERD_NTRIPLES : SERD_NQUADS;
}

bool parse(const char* path, std::size_t& count) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path, "rb"));
  if (!file) return false;
  const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
      serd_reader_new(syntaxOf(path), &count, nullptr, nullptr, nullptr, countStatement, nullptr), serd_reader_free);
  serd_reader_set_strict(reader.get(), true);
  const auto* name = reinterpret_cast<const std::uint8_t*>(path);
  return serd_reader_read_file_handle(reader.get(), file.get(), name) <= SERD_FAILURE;  // Which is the end of input.
}

}  // namespace

int main(int argc, char** argv) {
  std::size_t count = 0;
  for (const char* path : std::span(argv + 1, argv + argc)) {
    if (parse(path, count)) continue;
    std::fprintf(stderr, "cannot parse %s\n", path);
    return 1;
  }
  std::printf("%zu\n", count);
}
