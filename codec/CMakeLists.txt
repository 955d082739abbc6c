file(GLOB_RECURSE codec_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS src/*.cpp)
add_library(gmm_codec STATIC ${codec_sources})
add_library(gmm::codec ALIAS gmm_codec)
# The compiler inlines only within a batch, so each has the files that call one another most.
foreach(source IN LISTS codec_sources)
  string(REGEX MATCH "/(carriers|tracking|analysis)/" folder ${source})
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP "codec${CMAKE_MATCH_1}")
endforeach()
set_target_properties(gmm_codec PROPERTIES UNITY_BUILD_MODE GROUP)
set_target_properties(gmm_codec PROPERTIES EXPORT_NAME codec OUTPUT_NAME gmm-codec)
target_compile_features(gmm_codec PUBLIC cxx_std_20)
target_include_directories(gmm_codec
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)

if(GMM_COMMANDS OR GMM_KEYS)
  # Compiled into both of its users, so that gmm::keys can be installed without it.
  add_library(gmm_input OBJECT input/cells.cpp input/table.cpp input/text_input.cpp)
  target_link_libraries(gmm_input PRIVATE gmm::codec)
endif()
if(GMM_KEYS)
  add_subdirectory(keys)
endif()
if(GMM_COMMANDS)
  add_subdirectory(cli)
endif()

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gmm)
write_basic_package_version_file(gmmConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
# The pkg-config file finds its prefix from where it lies, so the installed tree can be moved.
file(RELATIVE_PATH pkgconfig_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(gmm-codec.pc.in gmm-codec.pc @ONLY)

install(TARGETS gmm_codec EXPORT gmm)
install(DIRECTORY include/gmm TYPE INCLUDE)
install(EXPORT gmm NAMESPACE gmm:: FILE gmmConfig.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gmmConfigVersion.cmake DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/gmm-codec.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
