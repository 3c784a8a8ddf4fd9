conecut_add_library(io USES conecut_model fmt::fmt BZip2::BZip2 LibLZMA::LibLZMA ZLIB::ZLIB)
