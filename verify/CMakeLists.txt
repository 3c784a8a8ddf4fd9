conecut_add_library(verify USES conecut_io conecut_gmp fmt::fmt ZLIB::ZLIB)
