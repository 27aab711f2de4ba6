// Only strings are judged here; nothing is reached.

#include "server/outbound/allow_list.hpp"

#include "grammar/input_error.hpp"
#include "tests/support/catch.hpp"

namespace weir::server {

TEST_CASE("an entry allows its own scheme, host and port, and the paths under its own") {
  const AllowList list({"https://data.example/open", "http://other.example:8080/"});
  for (const char* url :
       {"https://data.example/open", "HTTPS://Data.Example:443/open/a?b=c#d", "https://u:p@data.example/open/",
        "https://data.example/closed/../open/a", "http://other.example:8080"}) {
    CAPTURE(url);
    CHECK(list.allows(Url(url)));
  }
  for (const char* url : {"http://data.example/open", "https://data.example:444/open", "https://data.example/opened",
                          "https://data.example/", "https://data.example.test/open",
                          "https://data.example@else.example/open", "https://data.example/open/../closed",
                          "https://data.example/open/%2e%2E/closed", "https://data.example/open/..%2fclosed",
                          "https://data.example/open/..;/closed", "http://other.example/", "http://127.0.0.1:8080/"}) {
    CAPTURE(url);
    CHECK_FALSE(list.allows(Url(url)));
  }
}

TEST_CASE("auto stands for loopback only on a server that listens there") {
  for (const bool onLoopback : {false, true}) {
    AllowList list({"auto"});
    list.noteListening(onLoopback);
    for (const char* url : {"http://127.0.0.1:1/", "https://localhost/a", "http://[::1]:2/", "mqtt://127.9.9.9"}) {
      CAPTURE(url);
      CHECK(list.allows(Url(url)) == onLoopback);
    }
    for (const char* url : {"http://localhost.example/", "http://127.0.0.1.example/", "http://127.0.0.1@else.example/",
                            "http://0.0.0.0/", "http://192.0.2.1/"}) {
      CAPTURE(url);
      CHECK_FALSE(list.allows(Url(url)));
    }
  }
}

TEST_CASE("a refusal names the setting and shows no secret") {
  CHECK_THROWS_WITH(AllowList({}).require(Url("https://me:secret@data.example/a?key=secret")),
                    "'https://data.example/a' is not under any URL of the setting allowed-urls");
  for (const char* text : {"file:///data.ttl", "urn:a", "http:/a", "http://", "http://a/\r\nb", ""}) {
    CAPTURE(text);
    CHECK_THROWS_AS(Url(text), InputError);
  }
}

}  // namespace weir::server
