conecut_add_tests(constraints
  SOURCES handlers_test.cpp logic_test.cpp user_handler_test.cpp ../support/random_model.cpp
  USES conecut::conecut)
target_compile_definitions(constraints_tests PRIVATE CONECUT_STORED="${CMAKE_CURRENT_SOURCE_DIR}/stored")

add_executable(enumerate_logic elimination.cpp enumeration.cpp main.cpp random_logic.cpp)
conecut_configure(enumerate_logic)
target_compile_options(enumerate_logic PRIVATE -O1)
target_link_libraries(enumerate_logic PRIVATE conecut::conecut fmt::fmt)
add_test(NAME enumerate_logic COMMAND enumerate_logic 0 300)
add_test(NAME enumerate_logic_runaway_bound COMMAND enumerate_logic 11311 1)
add_test(NAME enumerate_logic_big_m_of_noise COMMAND enumerate_logic 54734 1)
