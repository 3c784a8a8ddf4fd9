# These need only Python's standard library. The solver itself builds and is tested without Python.
find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME bench COMMAND Python3::Interpreter -B -m unittest discover -s tests/bench
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
