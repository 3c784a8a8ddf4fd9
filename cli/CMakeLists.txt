find_package(CLI11 REQUIRED)

add_executable(conecut_cli
  arguments.cpp check.cpp convert.cpp generate.cpp library_threads.cpp list_options.cpp main.cpp plugin_file.cpp
  solve.cpp solve_paths.cpp stop_on_signal.cpp)
conecut_configure(conecut_cli)
target_link_libraries(conecut_cli PRIVATE conecut_instances conecut_io conecut_solver CLI11::CLI11 fmt::fmt
  ${CMAKE_DL_LIBS})
set_target_properties(conecut_cli PROPERTIES OUTPUT_NAME conecut RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Plugins link nothing, so the program holds and exports all of the library, also what it does not use itself.
get_property(folders GLOBAL PROPERTY CONECUT_FOLDERS)
foreach(folder IN LISTS folders)
  target_sources(conecut_cli PRIVATE $<TARGET_OBJECTS:${folder}>)
endforeach()
set_target_properties(conecut_cli PROPERTIES ENABLE_EXPORTS ON)

# CLI11 takes long to optimise, and runs for microseconds.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)
