find_package(BZip2 REQUIRED)
find_package(fmt REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Only code that includes conecut/bulk.hpp needs Eigen, and the library does not.
if(CONECUT_BUILD_TESTS)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
endif()

# SuiteSparse 5 ships no CMake package.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(AMD_LIBRARY amd REQUIRED)
add_library(conecut_suitesparse INTERFACE)
target_include_directories(conecut_suitesparse SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
target_link_libraries(conecut_suitesparse INTERFACE ${CHOLMOD_LIBRARY} ${AMD_LIBRARY})

# Debian keeps nauty.h apart from the other headers.
find_path(NAUTY_INCLUDE_DIR nauty.h PATH_SUFFIXES nauty REQUIRED)
find_path(NAUSPARSE_INCLUDE_DIR nausparse.h PATH_SUFFIXES nauty REQUIRED)
find_library(NAUTY_LIBRARY nauty REQUIRED)
add_library(conecut_nauty INTERFACE)
target_include_directories(conecut_nauty SYSTEM INTERFACE ${NAUTY_INCLUDE_DIR} ${NAUSPARSE_INCLUDE_DIR})
target_link_libraries(conecut_nauty INTERFACE ${NAUTY_LIBRARY})

find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
add_library(conecut_gmp INTERFACE)
target_include_directories(conecut_gmp SYSTEM INTERFACE ${GMP_INCLUDE_DIR})
target_link_libraries(conecut_gmp INTERFACE ${GMP_LIBRARY})

find_path(OPENBLAS_INCLUDE_DIR cblas.h PATH_SUFFIXES openblas REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)
