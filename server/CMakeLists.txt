find_package(CLI11 2.1 REQUIRED)

weir_library(server)
target_link_libraries(weir_server
  PUBLIC weir_engine weir_config CLI11::CLI11 spdlog::spdlog nlohmann_json::nlohmann_json Threads::Threads
  PRIVATE PkgConfig::ssl PkgConfig::crypto PkgConfig::utf8proc PkgConfig::sqlite PkgConfig::xxhash
          PkgConfig::curl PkgConfig::mosquitto PkgConfig::nats)
include(${PROJECT_SOURCE_DIR}/cmake/console.cmake)
file(GLOB client_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/client/*)
file(GLOB demo_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/demo/*)
weir_embed(weir_server clientFiles ${client_files} ${console_files})
weir_embed(weir_server demoFiles ${demo_files})
target_compile_definitions(weir_server PUBLIC WEIR_VERSION="${PROJECT_VERSION}")
if(WEIR_SANITIZE MATCHES thread AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  target_compile_options(weir_server PRIVATE -Wno-tsan)  # Asio has fences, but what they order is also under a mutex.
endif()

add_executable(weir main.cpp)
target_link_libraries(weir PRIVATE weir_server)
set_target_properties(weir PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
