weir_library(config)
target_link_libraries(weir_config PRIVATE PkgConfig::tomlplusplus fmt::fmt)
