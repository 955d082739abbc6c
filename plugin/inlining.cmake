# Wireshark pushes our code out of the processor's caches between two messages, which makes each call slow.
# So the plugin inlines across files, from its own copy of the codec: the installed one must suit any compiler.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_inline_across_files LANGUAGES CXX)
if(NOT can_inline_across_files)
  return()
endif()

get_target_property(codec_folder gmm_codec SOURCE_DIR)
get_target_property(codec_sources gmm_codec SOURCES)
list(TRANSFORM codec_sources PREPEND ${codec_folder}/)
add_library(gmm_codec_to_inline OBJECT ${codec_sources})
target_include_directories(gmm_codec_to_inline PRIVATE $<TARGET_PROPERTY:gmm_codec,INCLUDE_DIRECTORIES>)
foreach(source IN LISTS codec_sources)
  get_source_file_property(group ${source} TARGET_DIRECTORY gmm_codec UNITY_GROUP)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# Linters need each file only once.
set_target_properties(gmm_codec_to_inline PROPERTIES UNITY_BUILD_MODE GROUP EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(gmm_plugin PRIVATE gmm_codec_to_inline)

set(inlining -flto=auto -fno-plt --param=max-inline-insns-auto=60 --param=inline-unit-growth=100)
target_compile_options(gmm_codec_to_inline PRIVATE ${inlining})
target_compile_options(gmm_plugin PRIVATE ${inlining})
target_link_options(gmm_plugin PRIVATE ${inlining})
