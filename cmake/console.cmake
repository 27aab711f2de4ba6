# Bundles the console in the build folder, and lists its files in `console_files`.
find_program(WEIR_NODE NAMES node nodejs REQUIRED)

set(source ${PROJECT_SOURCE_DIR}/console)
set(folder ${PROJECT_BINARY_DIR}/console)
set(bundle ${folder}/console.js ${folder}/console.css ${folder}/licences.txt)
file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${source}/* ${PROJECT_SOURCE_DIR}/demo/*)
add_custom_command(
  OUTPUT ${bundle}
  COMMAND ${PROJECT_SOURCE_DIR}/scripts/install-modules ${folder}
  COMMAND ${WEIR_NODE} ${source}/bundle.mjs ${folder}
  DEPENDS ${inputs} ${PROJECT_SOURCE_DIR}/package-lock.json
  COMMENT "Bundling the console"
  VERBATIM)
set(console_files ${source}/index.html ${source}/icon.svg ${bundle})
