#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "config/load.hpp"
#include "config/values.hpp"
#include "tests/config/loading.hpp"
#include "tests/support/catch.hpp"

using namespace weir::config;
using namespace weir::config::test;

namespace {

std::string contentOf(const std::string& path) {
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

struct TemporaryFile {
  explicit TemporaryFile(std::string_view content) { std::ofstream(path) << content; }
  ~TemporaryFile() { std::filesystem::remove(path); }

  std::string path = std::filesystem::temp_directory_path() / ("weir-" + std::to_string(getpid()) + ".toml");
};

}  // namespace

TEST_CASE("weir.toml and the manual have every setting, at its default") {
  CHECK(load({.file = "config/weir.toml"}) == load({}));
  const std::string file = contentOf("config/weir.toml");
  const std::string manual = contentOf("docs/settings.md");
  for (const Setting& setting : settingsTable()) {
    const std::string key(setting.key);
    INFO(key);
    CHECK(file.find("# " + std::string(setting.help) + ".\n" + key + " = ") != std::string::npos);
    CHECK(manual.find("| `" + key + "` | `" + std::string(setting.byDefault) + "` |") != std::string::npos);
  }
}

TEST_CASE("a flag overrides a variable, which overrides the file") {
  const TemporaryFile file("\xEF\xBB\xBFmax-depth = 10\r\nretained-reports = 10\r\nparser-threads = 10\r\n");
  const Settings settings = load(
      {{{"max-depth", "30"}}, {{"WEIR_MAX_DEPTH", "20"}, {"WEIR_RETAINED_REPORTS", "20"}, {"WEIR_CONFIG", file.path}}});
  CHECK(settings.maxDepth == 30);
  CHECK(settings.retainedReports == 20);
  CHECK(settings.parserThreads == 10);
  CHECK(settings.maxMessageSize == 64 << 20);
}

TEST_CASE("the stronger of data and memory wins, and one source cannot give both") {
  CHECK_FALSE(load({{{"data", "here"}}, {{"WEIR_MEMORY", "true"}}}).memory);
  CHECK(load({{{"memory", "true"}}, {{"WEIR_DATA", "here"}}}).memory);
  CHECK(errorOf({{{"memory", "true"}, {"data", "here"}}}).find("exclude each other") != std::string::npos);
}

TEST_CASE("a mistake in the file is named with its place") {
  const auto [content, expected] = GENERATE(table<std::string, std::string>({
      {"\nmax_depth = 3", ":2:1: unknown setting 'max_depth'; did you mean 'max-depth'?"},
      {"colour = 3", ":1:1: unknown setting 'colour'; expected one of: listen, data"},
      {"log-level = 'debgu'", ":1:1: log-level: 'debgu' is not a choice; did you mean 'debug'?"},
      {"max-depth = -1", ":1:1: max-depth: '-1' is not a whole number from 1 to 512"},
      {"max-depth = [1]", ":1:1: max-depth: expected a string"},
      {"idle-timeout = '0s'", ":1:1: idle-timeout: '0s' is not from 10ms"},
      {"[server]\nlisten = 'a:1'", ":1:2: 'server' is a table"},
      {"\n\nlisten = ", ":3:"},
      {"\xFF\xFE", ": the file is in UTF-16"},
  }));
  const TemporaryFile file(content);
  const std::string error = errorOf({.file = file.path});
  INFO(error);
  CHECK(error.starts_with(file.path + expected));
}

TEST_CASE("a file that cannot be read is an error") {
  CHECK(errorOf({.file = "no/such.toml"}).ends_with("no/such.toml: No such file or directory"));
  CHECK(errorOf({.file = "config"}).ends_with("config: Is a directory"));
}

TEST_CASE("a misspelt variable is an error, and a foreign one a warning") {
  CHECK(errorOf({{}, {{"WEIR_LISTN", "a:1"}}}) == "WEIR_LISTN: unknown setting; did you mean WEIR_LISTEN?");
  CHECK(errorOf({{}, {{"WEIR_MEMORY", "maybe"}}}) == "WEIR_MEMORY: 'maybe' is neither true nor false");
  const Sources foreign{{}, {{"WEIR_SERVICE_HOST", "x"}, {"HOME", "x"}, {"WEIR_LISTEN", ""}}};
  CHECK(loadSettings(foreign, simpleReaders()).warnings.size() == 1);
}

TEST_CASE("sizes") {
  const std::size_t most = std::size_t{1} << 40;
  CHECK(readSize("1000", 1, most) == 1000);
  CHECK(readSize("2 kB", 1, most) == 2000);
  CHECK(readSize("3mib", 1, most) == 3 << 20);
  CHECK(formatSize(readSize("64M", 1, most)) == "64MiB");
  for (const char* bad : {"", "MiB", "1.5MiB", "-1", "0", "1TB", "99999999999999999999", "17179869184GiB"}) {
    INFO(bad);
    CHECK_THROWS_AS(readSize(bad, 1, most), SettingError);
  }
}

TEST_CASE("addresses") {
  for (const char* good : {"127.0.0.1:0", "localhost:65535", "[::1]:8175"}) {
    CHECK(formatAddress(readAddress(good)) == good);
  }
  CHECK(readAddress("[::1]:8175").host == "::1");
  for (const char* bad : {"8175", ":8175", "localhost", "localhost:", "a:65536", "::1:80", "[::1]", "http://a:80"}) {
    INFO(bad);
    CHECK_THROWS_AS(readAddress(bad), SettingError);
  }
}

TEST_CASE("a stronger source replaces all entries of a map") {
  const TemporaryFile file("[json-ld-contexts]\n'urn:a?x=1' = 'a b.jsonld'\n");
  CHECK(load({.file = file.path}).jsonLdContexts == std::vector<ContextFile>{{"urn:a?x=1", "a b.jsonld"}});
  CHECK(load({{}, {{"WEIR_JSON_LD_CONTEXTS", "urn:b=b, urn:c=c"}}, file.path}).jsonLdContexts ==
        std::vector<ContextFile>{{"urn:b", "b"}, {"urn:c", "c"}});
  CHECK(errorOf({{{"json-ld-contexts", "urn:a="}}}) == "--json-ld-context: 'urn:a=' is not URL=FILE");
}
