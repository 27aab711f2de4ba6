weir_library(grammar)
target_link_libraries(weir_grammar PUBLIC Boost::headers fmt::fmt PRIVATE PkgConfig::utf8proc)
