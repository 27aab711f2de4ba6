#pragma once

#include "server/routes/handlers.hpp"

namespace weir::server {

Handler listSources, showSource, putSource, deleteSource;
Handler listSinks, showSink, putSink, deleteSink;
Handler listObservers, addObserver, showObserver, deleteObserver;

}  // namespace weir::server
