add_executable(serd_count serd_count.cpp)
target_compile_options(serd_count PRIVATE -O2)
target_link_libraries(serd_count PRIVATE PkgConfig::serd)
