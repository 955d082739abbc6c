# gmm-check's library is built only with the plugin, so its readers are compiled here.
file(GLOB readers ../../plugin/check/baseline/*.cpp)
list(APPEND readers ../../plugin/check/base/spool.cpp ../../plugin/check/verdict/accepted.cpp)
add_library(gmm_fuzz_targets STATIC targets.cpp ${readers})
target_include_directories(gmm_fuzz_targets PUBLIC . ../../plugin ../../plugin/check ../../codec/src)
target_link_libraries(gmm_fuzz_targets PUBLIC gmm_test_support)

foreach(target message round_trip ra_capability net_capability classmark3 element tracker scanner hex paste json baseline keys)
  add_executable(fuzz-${target} entry.cpp)
  target_compile_definitions(fuzz-${target} PRIVATE GMM_FUZZ_TARGET=fuzz_${target})
  target_link_libraries(fuzz-${target} PRIVATE gmm_fuzz_targets)
  target_link_options(fuzz-${target} PRIVATE -fsanitize=fuzzer)
endforeach()

add_executable(gmm-fuzz-seeds seeds.cpp)
target_link_libraries(gmm-fuzz-seeds PRIVATE gmm_fuzz_targets)
