conecut_add_library(checkpoint
  SOURCES archive.cpp checkpoint.cpp frontier_codec.cpp model_codec.cpp units.cpp
  USES conecut_bcc conecut_io fmt::fmt ZLIB::ZLIB)
