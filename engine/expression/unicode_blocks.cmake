# Writes Unicode's blocks as C++ initialisers, each named as in XML Schema's \p{IsBasicLatin}: without its spaces.
find_file(WEIR_UNICODE_BLOCKS Blocks.txt PATHS /usr/share/unicode /usr/share/unicode/ucd REQUIRED)
file(STRINGS ${WEIR_UNICODE_BLOCKS} lines REGEX "^[0-9A-F]+\\.\\.")
set(blocks "")
foreach(line IN LISTS lines)
  string(REGEX REPLACE "[ \\]" "" line "${line}")
  string(REGEX REPLACE "^([0-9A-F]+)\\.\\.([0-9A-F]+);(.*)$" "{\"\\3\", 0x\\1, 0x\\2},\n" line "${line}")
  string(APPEND blocks "${line}")
endforeach()
file(CONFIGURE OUTPUT generated/unicode_blocks.inc CONTENT "${blocks}")
set_source_files_properties(expression/character_class.cpp
  PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR}/generated)
