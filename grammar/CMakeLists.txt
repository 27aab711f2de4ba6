weir_library(grammar)
target_link_libraries(weir_grammar PUBLIC Boost::headers fmt::fmt PRIVATE PkgConfig::utf8proc)
file(GLOB patterns CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/library/*.tql)
weir_embed(weir_grammar patternLibrary ${patterns})
