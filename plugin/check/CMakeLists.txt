find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)

# Shared with the tests; not installed.
add_library(gmm_check STATIC baseline.cpp batch.cpp capture_check.cpp key_option.cpp process.cpp report.cpp spool.cpp tshark.cpp)
target_include_directories(gmm_check PUBLIC .)
target_link_libraries(gmm_check PUBLIC gmm_cli gmm::keys pugixml::pugixml Threads::Threads)

add_executable(gmm-check main.cpp)
target_link_libraries(gmm-check PRIVATE gmm_check CLI11::CLI11)

install(TARGETS gmm-check)
install(FILES gmm-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
