weir_library(embed)
target_link_libraries(weir_embed PRIVATE weir_engine)
target_include_directories(weir_embed PUBLIC include)

# For editors and linters. The tests build the example against an installed copy.
add_executable(embed_example EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/embed/flood.cpp)
target_link_libraries(embed_example PRIVATE weir_embed)
