find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# STABLE_ABI takes effect in a wheel for Python 3.12 or later.
nanobind_add_module(conecut_python STABLE_ABI NB_SUPPRESS_WARNINGS
  binding/certificate.cpp binding/columns.cpp binding/editing.cpp binding/generate.cpp binding/infeasibility.cpp
  binding/interrupt.cpp binding/model.cpp binding/module.cpp binding/plugins.cpp binding/result.cpp binding/solver.cpp
  binding/units.cpp)
conecut_configure(conecut_python)
target_link_libraries(conecut_python PRIVATE conecut_infeasibility conecut_instances conecut_solver conecut_verify)
target_link_options(conecut_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

# The build tree holds the whole package, for PYTHONPATH=BUILD/python.
set(package ${CMAKE_CURRENT_BINARY_DIR}/conecut)
set_target_properties(conecut_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/conecut CONFIGURE_DEPENDS conecut/*.py* conecut/py.typed)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/conecut/${module} ${package}/${module} SYMBOLIC COPY_ON_ERROR)
endforeach()
