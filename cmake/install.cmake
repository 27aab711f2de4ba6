# What `cmake --install` installs, in the components program, library and service.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
add_subdirectory(embed)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(generated ${PROJECT_BINARY_DIR}/packaging)

install(TARGETS weir COMPONENT program)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(DIRECTORY docs examples config client library DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program
        REGEX "/(__pycache__|build|node_modules)$|/config/.*(pp|txt)$" EXCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/console/licences.txt DESTINATION ${CMAKE_INSTALL_DOCDIR}
        RENAME console-licences.txt COMPONENT program)
# The last page may belong to root, who installed it.
install(CODE "file(REMOVE \"${generated}/weir.1.gz\")
              execute_process(COMMAND \"${packaging}/manual-page\" \"$<TARGET_FILE:weir>\" COMMAND gzip -9n
                              OUTPUT_FILE \"${generated}/weir.1.gz\" COMMAND_ERROR_IS_FATAL ANY)" COMPONENT program)
install(FILES ${generated}/weir.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)

# What the engine links to: pkg-config's names, and Debian's.
set(engine_modules "fmt serd-0 re2 libutf8proc libxxhash libcrypto expat zlib")
set(engine_packages "libfmt-dev, libserd-dev, libre2-dev, libutf8proc-dev, libxxhash-dev, libssl-dev, libexpat1-dev, zlib1g-dev")
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Weir)
configure_package_config_file(cmake/WeirConfig.cmake.in ${generated}/WeirConfig.cmake
  INSTALL_DESTINATION ${cmake_folder} PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(${generated}/WeirConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(TARGETS weir_embed weir_engine weir_grammar COMPONENT library)
install(DIRECTORY embed/include/ TYPE INCLUDE COMPONENT library)
install(FILES ${generated}/WeirConfig.cmake ${generated}/WeirConfigVersion.cmake DESTINATION ${cmake_folder}
        COMPONENT library)

# The service needs its user and has Debian's paths, so only the package takes it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS config/weir.toml)
file(READ config/weir.toml settings)
string(FIND "${settings}" "\n" first_line_end)
string(SUBSTRING "${settings}" ${first_line_end} -1 settings)
string(REPLACE "\"./weir-data\"" "\"/var/lib/weir\"" settings "${settings}")
file(WRITE ${generated}/weir.toml "# The settings of weir.service. After a change: systemctl restart weir${settings}")
install(FILES ${generated}/weir.toml DESTINATION /etc/weir COMPONENT service EXCLUDE_FROM_ALL)
install(FILES ${packaging}/weir.service DESTINATION /lib/systemd/system COMPONENT service EXCLUDE_FROM_ALL)

include(cmake/debian.cmake)
