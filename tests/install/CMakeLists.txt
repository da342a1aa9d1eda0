cmake_minimum_required(VERSION 3.10)
project(clients C CXX)

find_package(coord 999 QUIET)
if(coord_FOUND)
  message(FATAL_ERROR "A request for a later version was accepted")
endif()
find_package(coord 0.0.1 REQUIRED)
find_package(coord ${EXPECTED_VERSION} EXACT REQUIRED)

add_executable(shared client.c)
target_link_libraries(shared PRIVATE coord::coord)

add_executable(static client.c)
target_link_libraries(static PRIVATE coord::static)

add_executable(cpp ../../examples/two_surveys.cpp)
target_compile_features(cpp PRIVATE cxx_std_17)
target_link_libraries(cpp PRIVATE coord::coord)
