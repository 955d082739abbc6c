# gmm-check's library is built only with the plugin, so its baseline reader is compiled here.
add_library(gmm_fuzz_targets STATIC targets.cpp ../../plugin/check/baseline.cpp ../../plugin/check/spool.cpp)
target_include_directories(gmm_fuzz_targets PUBLIC . ../../plugin/check)
target_link_libraries(gmm_fuzz_targets PUBLIC gmm_test_support)

foreach(target message round_trip ra_capability net_capability classmark3 element tracker scanner hex json baseline keys)
  add_executable(fuzz-${target} entry.cpp)
  target_compile_definitions(fuzz-${target} PRIVATE GMM_FUZZ_TARGET=fuzz_${target})
  target_link_libraries(fuzz-${target} PRIVATE gmm_fuzz_targets)
  target_link_options(fuzz-${target} PRIVATE -fsanitize=fuzzer)
endforeach()

add_executable(gmm-fuzz-seeds seeds.cpp)
target_link_libraries(gmm-fuzz-seeds PRIVATE gmm_fuzz_targets)
