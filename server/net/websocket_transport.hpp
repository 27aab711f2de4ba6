#pragma once

// Beast finds these two by their names, to close a stream of a type that it does not know.

#include <boost/beast/websocket/teardown.hpp>

#include "server/net/transport.hpp"

namespace weir::server {

inline void beast_close_socket(Transport& transport) {
  transport.close();
}

template <typename Handler>
void async_teardown(boost::beast::role_type role, Transport& transport, Handler&& handler) {
  transport.endTls();
  boost::beast::websocket::async_teardown(role, transport.socket(), std::forward<Handler>(handler));
}

}  // namespace weir::server
