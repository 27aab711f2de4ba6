find_package(Catch2 REQUIRED)

# Tests spend their time in the libraries, so optimising the test code would only slow the build.
add_compile_options(-O0)

add_library(weir_test_main OBJECT support/main.cpp)
target_include_directories(weir_test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(weir_test_main PUBLIC nlohmann_json::nlohmann_json)
if(Catch2_VERSION VERSION_LESS 3)
  target_link_libraries(weir_test_main PUBLIC Catch2::Catch2)
else()
  target_link_libraries(weir_test_main PUBLIC Catch2::Catch2WithMain)
endif()

# Each folder of *_test.cpp files is one program: engine/rdf gives engine_rdf_tests, linked to weir_engine.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
foreach(folder IN LISTS test_folders)
  string(REPLACE "/" "_" name ${folder}_tests)
  string(REGEX MATCH "^[^/]+" layer ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE weir_${layer} weir_test_main Threads::Threads)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# Each e2e/test_*.py drives the built program. Debian's own interpreter is the one that sees its python3-* packages.
if(TARGET weir)
  find_program(WEIR_PYTHON python3 HINTS /usr/bin)
  file(GLOB e2e_sources CONFIGURE_DEPENDS e2e/test_*.py)
  foreach(source IN LISTS e2e_sources)
    get_filename_component(name ${source} NAME_WE)
    string(REGEX REPLACE "^test_" "e2e_" name ${name})
    add_test(NAME ${name} COMMAND ${WEIR_PYTHON} -B -m pytest -q ${source} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT TEST_WEIR_PROGRAM=$<TARGET_FILE:weir>)

    # Those that take a server from the fixtures run again with a cluster's node in its place.
    file(STRINGS ${source} takes_server REGEX "^def .*[(, ](start_)?server[,)]")
    if(takes_server AND NOT name MATCHES "^e2e_cluster")
      add_test(NAME ${name}_on_nats COMMAND ${WEIR_PYTHON} -B -m pytest -q ${source} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
      set_tests_properties(${name}_on_nats PROPERTIES
                           ENVIRONMENT "TEST_WEIR_PROGRAM=$<TARGET_FILE:weir>;TEST_WEIR_STORE=cluster")
    endif()
  endforeach()

  add_test(NAME soak_script COMMAND ${WEIR_PYTHON} -B -m pytest -q soak WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

  add_test(NAME w3c_runner COMMAND ${WEIR_PYTHON} -B -m pytest -q w3c WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  add_test(NAME w3c_suites COMMAND ${WEIR_PYTHON} -B tests/w3c/run.py $<TARGET_FILE:weir> ../shared/w3c
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(w3c_suites PROPERTIES SKIP_RETURN_CODE 77)
endif()

add_subdirectory(benchmark)
add_subdirectory(fuzz)
