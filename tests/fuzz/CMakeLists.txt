# Each file in targets/ is one program. With WEIR_FUZZ it is a libFuzzer; otherwise it replays the files it is given.
add_library(weir_fuzz_support STATIC document.cpp query.cpp)
target_link_libraries(weir_fuzz_support PUBLIC weir_engine weir_config)

if(WEIR_FUZZ)
  # The server's parsers, without the network code that would take most of the build's time.
  set(server ${PROJECT_SOURCE_DIR}/server)
  file(GLOB http_sources CONFIGURE_DEPENDS ${server}/http/*.cpp)
  add_library(weir_fuzz_main STATIC ${http_sources} ${server}/client/http_url.cpp ${server}/routes/content_coding.cpp
                                    ${server}/routes/stream_edit.cpp ${server}/access/bearer.cpp
                                    ${server}/access/sites.cpp ${server}/access/tokens.cpp
                                    ${server}/routes/idempotency.cpp)
  target_link_libraries(weir_fuzz_main PUBLIC weir_engine weir_config nlohmann_json::nlohmann_json PkgConfig::utf8proc
                                              PkgConfig::crypto)
  target_link_options(weir_fuzz_main INTERFACE -fsanitize=fuzzer)
else()
  add_library(weir_fuzz_main OBJECT replay.cpp)
  target_link_libraries(weir_fuzz_main PUBLIC weir_server)
endif()

file(GLOB target_sources CONFIGURE_DEPENDS targets/*.cpp)
foreach(source IN LISTS target_sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE weir_fuzz_support weir_fuzz_main)
  file(GLOB folders CONFIGURE_DEPENDS seeds/${name} finds/${name})
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${folders})
endforeach()
