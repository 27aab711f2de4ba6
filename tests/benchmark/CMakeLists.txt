add_compile_options(-O2)  # Unlike the tests' own code, these programs are timed or waited for.
include_directories(${PROJECT_SOURCE_DIR})

add_executable(serd_count serd_count.cpp)
target_link_libraries(serd_count PRIVATE PkgConfig::serd)

add_executable(generate_data generator/element.cpp generator/graphs.cpp generator/main.cpp generator/streams.cpp)
target_link_libraries(generate_data PRIVATE fmt::fmt)

# Beast is slow to compile, and no test needs this.
add_executable(generate_load EXCLUDE_FROM_ALL load/drivers.cpp load/main.cpp load/messages.cpp load/sockets.cpp)
target_link_libraries(generate_load PRIVATE Boost::headers Threads::Threads)

add_test(NAME benchmark_harness COMMAND ${WEIR_PYTHON} -B -m pytest -q WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(benchmark_harness PROPERTIES ENVIRONMENT TEST_WEIR_BUILD=${PROJECT_BINARY_DIR})
