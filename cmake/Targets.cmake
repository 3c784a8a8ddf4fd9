# The language level, include paths and warnings that every target of the project shares.
function(conecut_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${CONECUT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
      $<$<BOOL:${CONECUT_WARNINGS_AS_ERRORS}>:-Werror>
      -fno-math-errno -fno-trapping-math -fno-semantic-interposition -fopenmp-simd)
  endif()
  # The simplex engine joins conditions with & to spare a branch.
  if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 14)
    target_compile_options(${target} PRIVATE -Wno-bitwise-instead-of-logical)
  endif()
  # GCC 12 takes the concatenation of strings for an overlapping copy.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# conecut_add_library(NAME USES target...) makes the target conecut_NAME of all sources in and below this folder.
function(conecut_add_library name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(conecut_${name} STATIC ${sources})
  conecut_configure(conecut_${name})
  target_link_libraries(conecut_${name} PUBLIC ${ARG_USES})
  set_property(GLOBAL APPEND PROPERTY CONECUT_FOLDERS conecut_${name})
endfunction()

# The public headers without the library.
add_library(conecut_headers INTERFACE)
add_library(conecut::headers ALIAS conecut_headers)
target_compile_features(conecut_headers INTERFACE cxx_std_20)
target_include_directories(conecut_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
