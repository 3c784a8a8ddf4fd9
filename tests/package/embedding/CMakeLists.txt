# A user's project that builds conecut as a part of itself.
cmake_minimum_required(VERSION 3.25)
project(embedding LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(conecut SOURCE_DIR ${CHECKOUT})
FetchContent_MakeAvailable(conecut)

add_executable(user ${CHECKOUT}/examples/modelling.cpp)
target_link_libraries(user PRIVATE conecut::conecut)

# The same source with only the library's usage requirements, which builds without building the library again.
add_library(user_source OBJECT ${CHECKOUT}/examples/modelling.cpp)
target_include_directories(user_source PRIVATE $<TARGET_PROPERTY:conecut::conecut,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_features(user_source PRIVATE $<TARGET_PROPERTY:conecut::conecut,INTERFACE_COMPILE_FEATURES>)

if(NOT COMMAND conecut_add_plugin OR TARGET conecut_test_main OR CMAKE_BUILD_TYPE)
  message(FATAL_ERROR "conecut must give conecut_add_plugin, add no tests, and leave the build type alone")
endif()
