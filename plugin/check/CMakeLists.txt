find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)

# Shared with the tests; not installed.
add_library(gmm_check STATIC
  alignment.cpp
  baseline.cpp
  batch.cpp
  capture_check.cpp
  contents.cpp
  element_values.cpp
  field_comparison.cpp
  html/charts.cpp
  html/ladders.cpp
  html/page.cpp
  ignored.cpp
  json_report.cpp
  junit_report.cpp
  key_option.cpp
  phones.cpp
  process.cpp
  progress.cpp
  results.cpp
  results_reader.cpp
  snapshots.cpp
  spool.cpp
  story.cpp
  story_comparison.cpp
  summary.cpp
  text_report.cpp
  tshark.cpp
  tshark_arguments.cpp
)
target_include_directories(gmm_check PUBLIC . ..)
target_link_libraries(gmm_check PUBLIC gmm_cli gmm::keys pugixml::pugixml Threads::Threads)

add_executable(gmm-check main.cpp)
target_link_libraries(gmm-check PRIVATE gmm_check CLI11::CLI11)

install(TARGETS gmm-check)
install(FILES gmm-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
