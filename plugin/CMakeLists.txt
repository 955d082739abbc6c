find_package(PkgConfig REQUIRED)
pkg_check_modules(WIRESHARK REQUIRED IMPORTED_TARGET wireshark>=4.0)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" wireshark_series ${WIRESHARK_VERSION})
pkg_get_variable(wireshark_libdir wireshark libdir)
set(system_plugins ${wireshark_libdir}/wireshark/plugins/${wireshark_series})
set(built_plugins ${PROJECT_BINARY_DIR}/plugins/${wireshark_series})

# Wireshark's pkg-config file leaves it out.
find_library(WIRETAP_LIBRARY wiretap HINTS ${wireshark_libdir} REQUIRED)
find_library(WSUTIL_LIBRARY wsutil HINTS ${wireshark_libdir} REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0)
add_library(wiretap_library INTERFACE)
target_include_directories(wiretap_library SYSTEM INTERFACE ${WIRESHARK_INCLUDE_DIRS})
target_link_libraries(wiretap_library INTERFACE ${WIRETAP_LIBRARY} ${WSUTIL_LIBRARY} PkgConfig::GLIB)

find_package(Threads REQUIRED)
add_library(gmm_pipe STATIC pipe/layer_pipe.cpp)
target_compile_definitions(gmm_pipe PUBLIC GMM_VERSION="${PROJECT_VERSION}")
# For the spans of time in windows.h, and the errors of input.
target_include_directories(gmm_pipe PUBLIC . ../codec/src ../codec/input)
target_link_libraries(gmm_pipe PUBLIC gmm::codec Threads::Threads)

add_library(gmm_plugin MODULE
  src/display.cpp
  src/key_file.cpp
  src/landmarks.cpp
  src/network_names.cpp
  src/piping.cpp
  src/plugin.cpp
  src/command_line.cpp
  src/registry.cpp
  src/routing.cpp
  src/session.cpp
  src/statistics.cpp
  src/subscriber_views.cpp
  src/tree_builder.cpp
)
set_target_properties(gmm_plugin PROPERTIES PREFIX "" OUTPUT_NAME gmm LIBRARY_OUTPUT_DIRECTORY ${built_plugins}/epan)
# Each frame makes dozens of calls into Wireshark.
target_compile_options(gmm_plugin PRIVATE -fno-plt)
target_link_libraries(gmm_plugin PRIVATE gmm_pipe gmm::keys PkgConfig::WIRESHARK wiretap_library)
target_link_options(gmm_plugin PRIVATE LINKER:--no-undefined LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The built folder takes the place of the system's, so it links to the plugins that came with Wireshark.
file(GLOB stock_plugins RELATIVE ${system_plugins} ${system_plugins}/*/*.so)
list(REMOVE_ITEM stock_plugins epan/gmm.so)
foreach(stock IN LISTS stock_plugins)
  cmake_path(GET stock PARENT_PATH kind)
  file(MAKE_DIRECTORY ${built_plugins}/${kind})
  file(CREATE_LINK ${system_plugins}/${stock} ${built_plugins}/${stock} SYMBOLIC)
endforeach()
configure_file(gmm-tshark ${PROJECT_BINARY_DIR}/bin/gmm-tshark COPYONLY)

if(GMM_COMMANDS)
  add_subdirectory(check)
endif()

# Wireshark reads plugins and profiles only from its own folders. With a system prefix they go there;
# with any other they go below it, which for ~/.local is the user's plugin folder.
install(CODE "
  set(gmm_plugins lib/wireshark/plugins/${wireshark_series})
  set(gmm_profiles share/wireshark/profiles)
  if(CMAKE_INSTALL_PREFIX MATCHES \"^/usr(/local)?/?$\")
    set(gmm_plugins \"${system_plugins}\")
    set(gmm_profiles \"${WIRESHARK_PREFIX}/share/wireshark/profiles\")
  endif()
  cmake_path(ABSOLUTE_PATH gmm_plugins BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
  cmake_path(ABSOLUTE_PATH gmm_profiles BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
  file(INSTALL \"$<TARGET_FILE:gmm_plugin>\" DESTINATION \"\${gmm_plugins}/epan\")
  file(INSTALL \"${CMAKE_CURRENT_SOURCE_DIR}/profile/\" DESTINATION \"\${gmm_profiles}/GMM\")
")
install(FILES ../README.md TYPE DOC)
# Debian looks for it under the name of the package.
install(FILES copyright DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/gmm-wireshark${wireshark_series})
install(DIRECTORY ../docs TYPE DOC)

if(PROJECT_IS_TOP_LEVEL)
  include(package.cmake)
endif()
