find_path(GCRYPT_INCLUDE_DIR gcrypt.h REQUIRED)
find_path(TOMCRYPT_INCLUDE_DIR tomcrypt.h REQUIRED)
find_library(GCRYPT_LIBRARY gcrypt REQUIRED)
find_library(TOMCRYPT_LIBRARY tomcrypt REQUIRED)

add_library(gmm_keys STATIC ciphers.cpp key_table.cpp $<TARGET_OBJECTS:gmm_input>)
add_library(gmm::keys ALIAS gmm_keys)
set_target_properties(gmm_keys PROPERTIES EXPORT_NAME keys OUTPUT_NAME gmm-keys)
target_include_directories(gmm_keys PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE ../input)
target_include_directories(gmm_keys SYSTEM PRIVATE ${GCRYPT_INCLUDE_DIR} ${TOMCRYPT_INCLUDE_DIR})
target_link_libraries(gmm_keys PUBLIC gmm::codec PRIVATE ${GCRYPT_LIBRARY} ${TOMCRYPT_LIBRARY})

install(TARGETS gmm_keys EXPORT gmm)
install(DIRECTORY include/gmm TYPE INCLUDE)
