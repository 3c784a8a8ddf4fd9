conecut_add_library(checkpoint USES conecut_bcc conecut_io fmt::fmt ZLIB::ZLIB)
