conecut_add_library(options
  SOURCES option.cpp option_file.cpp options.cpp spelling.cpp
  USES conecut_io fmt::fmt)
