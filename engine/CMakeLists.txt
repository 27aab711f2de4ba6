weir_library(engine)
include(expression/unicode_blocks.cmake)
target_link_libraries(weir_engine
  PUBLIC weir_grammar
  PRIVATE PkgConfig::serd PkgConfig::re2 PkgConfig::utf8proc PkgConfig::xxhash PkgConfig::crypto
          PkgConfig::expat PkgConfig::zlib nlohmann_json::nlohmann_json)
