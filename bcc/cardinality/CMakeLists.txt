target_sources(conecut_bcc PRIVATE envelope.cpp form.cpp gram.cpp newton.cpp relaxation.cpp)
