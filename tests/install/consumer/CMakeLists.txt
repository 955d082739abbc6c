# A project that uses the codec. Its main.cpp is the first example of docs/library.md.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(GMM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(gmm GIT_REPOSITORY ${GMM_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(gmm)
else()
  find_package(gmm REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE gmm::codec)
