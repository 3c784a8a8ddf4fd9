* Every section
NAME demo
OBJSENSE
 MAX
OBJNAME
 gain
ROWS
 N gain
 L cap
 G need
 E link
 L ball
LAZYCONS
 L when
USERCUTS
 L cut
COLUMNS
 x gain 1.5 cap 1000
 x need 1 $ a comment
 y gain 2 link 0.5
 y when 1 cut 1
 t cap 1
 m 'MARKER' 'INTORG'
 z gain -1 link 1
 m 'MARKER' 'INTEND'
 s need 1
RHS
 b cap 4000 gain -7
 b ball 9 when 2
 b cut 50 link 1
RANGES
 r link 2
BOUNDS
 UP b x 4
 MI b y
 BV b z
 LO b s 1
 SC b s 5
 PL b t
SOS
 S2 pair
 x 1
 y 2
QUADOBJ
 x x -2
QCMATRIX ball
 x x 1
 x y 0.5
 y x 0.5
 y y 1
CSECTION k 0 QUAD
 t
 x
INDICATORS
 IF when z 1
ENDATA
