option(GMM_FUZZERS "Build the libFuzzer targets too; needs clang" OFF)

# Most tests decode a temporary and only look at the result. tests/install/library checks the warning.
add_compile_options(-Wno-deprecated-declarations)

add_library(gmm_test_support STATIC
  support/analysed.cpp
  support/blocks.cpp
  support/carriers.cpp
  support/ciphered.cpp
  support/core_frames.cpp
  support/files.cpp
  support/iu_frames.cpp
  support/messages.cpp
  support/properties.cpp
  support/recording.cpp
  support/rule_cases.cpp
  support/scenarios.cpp
  support/scenarios_of_protection.cpp
  support/scenarios_of_requests.cpp
  support/scenarios_of_service.cpp
  support/scenarios_of_states.cpp
  support/scenarios_of_stored_values.cpp
  support/secrets.cpp
  support/shown.cpp
  support/traffic.cpp
  support/tshark.cpp
)
target_include_directories(gmm_test_support PUBLIC .)
target_link_libraries(gmm_test_support PUBLIC gmm_cli gmm::keys)
set_source_files_properties(support/files.cpp PROPERTIES COMPILE_DEFINITIONS
  "GMM_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";GMM_BIN_DIR=\"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}\"")

# Optimising it takes longer than running it.
if(GMM_SANITIZERS)
  target_compile_options(gmm_test_support PRIVATE -O0)
else()
  target_compile_options(gmm_test_support PRIVATE -Og)
endif()

if(GMM_FUZZERS)
  add_subdirectory(fuzz)
endif()

add_library(gmm_simulator STATIC
  simulator/faults.cpp
  simulator/mobile.cpp
  simulator/mobile_answers.cpp
  simulator/probes.cpp
  simulator/radio.cpp
  simulator/score.cpp
  simulator/sgsn.cpp
  simulator/simulation.cpp
)
target_link_libraries(gmm_simulator PUBLIC gmm_test_support)

if(GMM_PLUGIN OR NOT GMM_SANITIZERS)
  add_executable(gmm-simulate tools/simulate.cpp)
  target_link_libraries(gmm-simulate PRIVATE gmm_simulator)
  add_executable(gmm-captures tools/captures.cpp)
  target_link_libraries(gmm-captures PRIVATE gmm_test_support)
  add_executable(gmm-reference tools/reference.cpp)
  target_link_libraries(gmm-reference PRIVATE gmm_test_support)

  foreach(tool gmm-simulate gmm-captures gmm-reference)
    target_compile_options(${tool} PRIVATE -O0)
  endforeach()

  # The benchmark builds these itself.
  add_custom_target(benchmarks)
  add_executable(gmm-load EXCLUDE_FROM_ALL bench/load.cpp)
  add_dependencies(benchmarks gmm-load)
  target_link_libraries(gmm-load PRIVATE gmm_simulator)
  find_package(benchmark QUIET)
  if(benchmark_FOUND)
    add_executable(gmm-bench EXCLUDE_FROM_ALL bench/codec_bench.cpp)
    add_dependencies(benchmarks gmm-bench)
    target_link_libraries(gmm-bench PRIVATE gmm_test_support benchmark::benchmark)
  endif()
endif()

find_package(GTest REQUIRED)
include(GoogleTest)

function(add_gtests target)
  add_executable(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE gmm_simulator GTest::gmock GTest::gtest_main)
  # The time of a test goes into the code under test; its own compiles much faster unoptimised.
  target_compile_options(${target} PRIVATE -O0)
  # Under sanitizers the planted faults take minutes, in code that the other simulations reach too.
  if(GMM_SANITIZERS)
    set(filter TEST_FILTER -Simulator.EachPlantedFault*)
  endif()
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 ${filter})
endfunction()

add_gtests(gmm-codec-tests
  codec/analysis/analysis_test.cpp
  codec/analysis/anonymiser_test.cpp
  codec/analysis/live_test.cpp
  codec/carriers/core/transactions_test.cpp
  codec/tracking/evidence/delivery_test.cpp
  codec/elements/capability_cache_test.cpp
  codec/coverage_test.cpp
  codec/carriers/ciphering/deciphering_test.cpp
  codec/carriers/gb/damage_test.cpp
  codec/carriers/handover_test.cpp
  codec/elements/elements_test.cpp
  codec/tracking/evidence/copies_test.cpp
  codec/tracking/evidence/evidence_test.cpp
  codec/tracking/evidence/outcomes_test.cpp
  codec/keys/key_table_test.cpp
  codec/library_test.cpp
  codec/messages/messages_test.cpp
  codec/tracking/procedures/procedure_rules_test.cpp
  codec/elements/ra_capability_test.cpp
  codec/elements/radio_classes_test.cpp
  codec/messages/reaction_test.cpp
  codec/carriers/radio/reassembly_test.cpp
  codec/messages/rules_test.cpp
  codec/carriers/scanner_test.cpp
  codec/tracking/simulation_test.cpp
  codec/tracking/tracker_chaos_test.cpp
  codec/tracking/procedures/procedures_test.cpp
  codec/tracking/subscribers/subscribers_test.cpp
)
# It replaces operator new, so it has a program to itself.
if(NOT GMM_SANITIZERS)
  add_gtests(gmm-allocation-test codec/allocation_test.cpp)
endif()
add_gtests(gmm-codec-command-tests codec/cli/codec_command_test.cpp codec/cli/pasting_test.cpp)
add_dependencies(gmm-codec-command-tests gmm-codec)

if(GMM_PLUGIN)
  add_gtests(gmm-plugin-tests
    plugin/check/baseline/behaviour_test.cpp
    plugin/check/baseline/files_test.cpp
    plugin/check/baseline/suite_test.cpp
    plugin/check/slips_test.cpp
    plugin/check/input/causes_test.cpp
    plugin/check/input/layer_pipe_test.cpp
    plugin/check/verdict/check_command_test.cpp
    plugin/check/report/fleet_test.cpp
    plugin/check/report/outputs_test.cpp
    plugin/check/report/reports_test.cpp
    plugin/check/report/subscriber_test.cpp
    plugin/check/report/ticket_test.cpp
    plugin/check/input/merge_test.cpp
    plugin/check/verdict/accept_test.cpp
    plugin/check/verdict/live_test.cpp
    plugin/check/verdict/troubles_test.cpp
    plugin/carriers_test.cpp
    plugin/case_tables_test.cpp
    plugin/deciphering_test.cpp
    plugin/decoding_test.cpp
    plugin/findings_test.cpp
    plugin/handover_test.cpp
    plugin/lab_test.cpp
    plugin/lower_layers_test.cpp
    plugin/noise_test.cpp
    plugin/osmo_sgsn_test.cpp
    plugin/simulation_test.cpp
    plugin/story_test.cpp
    plugin/text_log_test.cpp
    plugin/tracking_test.cpp
  )
  # These tests start tshark a thousand times, and a third of a start goes into dictionaries that they never use.
  set(data ${WIRESHARK_PREFIX}/share/wireshark)
  file(GLOB data_files RELATIVE ${data} ${data}/*)
  list(REMOVE_ITEM data_files diameter dtds enterprises.tsv manuf radius services)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/wireshark-data)
  foreach(name IN LISTS data_files)
    file(CREATE_LINK ${data}/${name} ${PROJECT_BINARY_DIR}/wireshark-data/${name} SYMBOLIC)
  endforeach()
  find_package(pugixml REQUIRED)
  target_link_libraries(gmm-plugin-tests PRIVATE gmm_check)
  add_dependencies(gmm-plugin-tests gmm_plugin gmm-check gmm-codec gmm-captures gmm-simulate)
endif()

add_test(NAME Layout.IncludesFollowTheOrderOfTheFolders COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers)

if(GMM_PLUGIN)
  add_test(NAME Generated.FilesAreFresh COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/generated ${PROJECT_BINARY_DIR})
  add_test(NAME Docs.ExamplesGiveTheOutputShown COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/docs/examples ${PROJECT_BINARY_DIR})
  add_test(NAME Install.OtherProjectsCanUseTheLibrary COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/library ${PROJECT_BINARY_DIR})
  add_test(NAME Install.ThePackageWorks COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/package ${PROJECT_BINARY_DIR})
  # .ci/run adds these with `-C Thorough`.
  add_test(NAME Install.OtherProjectsCanFetchTheLibrary CONFIGURATIONS Thorough COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/library ${PROJECT_BINARY_DIR} fetch)
  add_test(NAME Robustness.StressAndValgrind CONFIGURATIONS Thorough COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/plugin/stress ${PROJECT_BINARY_DIR} 10000 300)
  add_test(NAME Robustness.ReportsUnderValgrind CONFIGURATIONS Thorough COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/plugin/check/memory ${PROJECT_BINARY_DIR})
  add_test(NAME Metrics.ReachPrometheus CONFIGURATIONS Thorough COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/plugin/check/prometheus ${PROJECT_BINARY_DIR})
  # Both write the install manifest.
  set_tests_properties(Install.OtherProjectsCanUseTheLibrary Install.ThePackageWorks PROPERTIES RESOURCE_LOCK install)
  # The long ones start first, so that no core waits at the end.
  set_tests_properties(Install.OtherProjectsCanUseTheLibrary Install.OtherProjectsCanFetchTheLibrary
    Robustness.StressAndValgrind Robustness.ReportsUnderValgrind Docs.ExamplesGiveTheOutputShown PROPERTIES COST 100)
endif()
