conecut_add_library(certify USES conecut_bcc conecut_io conecut_ipm conecut_lp fmt::fmt ZLIB::ZLIB)
