#include "server/access/sites.hpp"
#include "tests/support/catch.hpp"

using weir::server::isLoopbackAddress;

TEST_CASE("only the loopback interface's addresses are served without a token") {
  for (const char* address : {"127.0.0.1", "127.255.0.9", "::1", "::ffff:127.0.0.1"}) {
    INFO(address);
    CHECK(isLoopbackAddress(address));
  }
  for (const char* address : {"0.0.0.0", "::", "192.0.2.1", "1.0.0.127", "2001:db8::1", "::ffff:192.0.2.1",
                              "::127.0.0.1", "127.example", ""}) {
    INFO(address);
    CHECK_FALSE(isLoopbackAddress(address));
  }
}
