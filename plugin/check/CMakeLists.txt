find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)

# Shared with the tests; not installed.
add_library(gmm_check STATIC
  base/spool.cpp
  baseline/alignment.cpp
  baseline/baseline.cpp
  baseline/baseline_check.cpp
  baseline/baseline_file.cpp
  baseline/baseline_update.cpp
  baseline/element_values.cpp
  baseline/field_comparison.cpp
  baseline/ignored.cpp
  baseline/session_values.cpp
  baseline/snapshots.cpp
  baseline/story.cpp
  baseline/story_comparison.cpp
  baseline/story_file.cpp
  report/html/charts.cpp
  report/html/directory.cpp
  report/html/ladders.cpp
  report/html/models.cpp
  report/html/page.cpp
  report/csv_report.cpp
  report/events_report.cpp
  report/export_report.cpp
  report/json_objects.cpp
  report/json_report.cpp
  report/junit_report.cpp
  report/metrics_report.cpp
  report/outputs.cpp
  report/phones.cpp
  report/report_kinds.cpp
  report/rungs.cpp
  report/statements.cpp
  report/story_report.cpp
  report/text_report.cpp
  input/capture_reader.cpp
  input/complaints.cpp
  input/key_option.cpp
  input/merger.cpp
  input/origins.cpp
  input/probes.cpp
  input/process.cpp
  input/progress.cpp
  input/relay.cpp
  input/tshark.cpp
  input/tshark_arguments.cpp
  verdict/accepted.cpp
  verdict/attempts.cpp
  verdict/batch.cpp
  verdict/capture_check.cpp
  verdict/choice.cpp
  verdict/contents.cpp
  verdict/failed_by.cpp
  verdict/fleet.cpp
  verdict/judge.cpp
  verdict/live_check.cpp
  verdict/loops.cpp
  verdict/summary.cpp
  verdict/troubles.cpp
)
target_include_directories(gmm_check PUBLIC .)
target_link_libraries(gmm_check PRIVATE wiretap_library)
target_link_libraries(gmm_check PUBLIC gmm_cli gmm_pipe gmm::keys pugixml::pugixml Threads::Threads)

add_executable(gmm-check main.cpp options.cpp)
target_link_libraries(gmm-check PRIVATE gmm_check CLI11::CLI11)
# Most of this is CLI11, which takes long to optimise and runs once. With -O0, the linker would take its slow
# copies of std::string's functions for the whole program.
target_compile_options(gmm-check PRIVATE -O1)

install(TARGETS gmm-check)
install(FILES gmm-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
