find_package(CLI11 REQUIRED)

# The figures of a comparison, apart from the program so that tests can link them. Optimising would only slow the build.
file(GLOB report_sources CONFIGURE_DEPENDS compare/report/*.cpp)
add_library(conecut_report STATIC ${report_sources})
conecut_configure(conecut_report)
target_compile_options(conecut_report PRIVATE -O0)
target_link_libraries(conecut_report PRIVATE conecut_io fmt::fmt)

file(GLOB sources CONFIGURE_DEPENDS *.cpp ampl/*.cpp compare/*.cpp)
add_executable(conecut_cli ${sources})
conecut_configure(conecut_cli)
target_link_libraries(conecut_cli PRIVATE conecut_capi conecut_instances conecut_io conecut_report conecut_solver
  conecut_verify CLI11::CLI11 fmt::fmt ${CMAKE_DL_LIBS})
set_target_properties(conecut_cli PROPERTIES OUTPUT_NAME conecut RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Plugins link nothing, so the program holds and exports all of the library, also what it does not use itself.
# In a wheel, the shared library does that.
if(NOT SKBUILD)
  get_property(folders GLOBAL PROPERTY CONECUT_FOLDERS)
  foreach(folder IN LISTS folders)
    target_sources(conecut_cli PRIVATE $<TARGET_OBJECTS:${folder}>)
  endforeach()
endif()
set_target_properties(conecut_cli PROPERTIES ENABLE_EXPORTS ON)

# CLI11 takes long to optimise, and runs for microseconds.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
