find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

# Shared with gmm-check and the tests; not installed.
add_library(gmm_cli STATIC
  capture.cpp
  diff.cpp
  element_header.cpp
  export/export.cpp
  export/export_iu.cpp
  iu_transport.cpp
  json_input.cpp
  json_output.cpp
  output_file.cpp
  paste/cleaning.cpp
  paste/dump.cpp
  paste/hex_line.cpp
  paste/literals.cpp
  paste/paste_reader.cpp
  paste/wrapping.cpp
  peel.cpp
  process_setup.cpp
  $<TARGET_OBJECTS:gmm_input>
)
target_include_directories(gmm_cli PUBLIC . ../input PRIVATE ../src)
target_compile_definitions(gmm_cli PUBLIC GMM_VERSION="${PROJECT_VERSION}")
target_link_libraries(gmm_cli PUBLIC gmm::codec nlohmann_json::nlohmann_json Threads::Threads)

add_executable(gmm-codec decode_command.cpp main.cpp)
target_link_libraries(gmm-codec PRIVATE gmm_cli CLI11::CLI11)
# Most of this is CLI11, which takes long to optimise and runs once.
target_compile_options(gmm-codec PRIVATE -O0)

install(TARGETS gmm-codec)
install(FILES gmm-codec.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
