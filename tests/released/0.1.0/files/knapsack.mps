NAME          model
OBJSENSE
    MAX
ROWS
 N  obj
 L  c0
 L  c1
 L  c2
 L  c3
 L  c4
 L  c5
 L  c6
 L  c7
 L  c8
 L  c9
 L  c10
 L  c11
 L  c12
 L  c13
 L  c14
 L  c15
 L  c16
 L  c17
 L  c18
 L  c19
 L  c20
 L  c21
 L  c22
 L  c23
 E  c24
 L  c25
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x0        obj       67
    x0        c0        1
    x0        c24       -44
    x1        obj       40
    x1        c1        1
    x1        c24       -19
    x2        obj       100
    x2        c2        1
    x2        c24       -99
    x3        obj       80
    x3        c3        1
    x3        c24       -76
    x4        obj       24
    x4        c4        1
    x4        c24       -12
    x5        obj       21
    x5        c5        1
    x5        c24       -10
    x6        obj       31
    x6        c6        1
    x6        c24       -29
    x7        obj       82
    x7        c7        1
    x7        c24       -55
    x8        obj       48
    x8        c8        1
    x8        c24       -46
    x9        obj       97
    x9        c9        1
    x9        c24       -91
    x10       obj       44
    x10       c10       1
    x10       c24       -41
    x11       obj       62
    x11       c11       1
    x11       c24       -53
    x12       obj       42
    x12       c12       1
    x12       c24       -20
    x13       obj       24
    x13       c13       1
    x13       c24       -15
    x14       obj       57
    x14       c14       1
    x14       c24       -33
    x15       obj       86
    x15       c15       1
    x15       c24       -84
    x16       obj       57
    x16       c16       1
    x16       c24       -44
    x17       obj       41
    x17       c17       1
    x17       c24       -11
    x18       obj       27
    x18       c18       1
    x18       c24       -10
    x19       obj       93
    x19       c19       1
    x19       c24       -92
    x20       obj       101
    x20       c20       1
    x20       c24       -91
    x21       obj       89
    x21       c21       1
    x21       c24       -59
    x22       obj       102
    x22       c22       1
    x22       c24       -79
    x23       obj       102
    x23       c23       1
    x23       c24       -78
    MARKER    'MARKER'                 'INTEND'
    x24       c24       -1
RHS
    RHS       c0        1
    RHS       c1        1
    RHS       c2        1
    RHS       c3        1
    RHS       c4        1
    RHS       c5        1
    RHS       c6        1
    RHS       c7        1
    RHS       c8        1
    RHS       c9        1
    RHS       c10       1
    RHS       c11       1
    RHS       c12       1
    RHS       c13       1
    RHS       c14       1
    RHS       c15       1
    RHS       c16       1
    RHS       c17       1
    RHS       c18       1
    RHS       c19       1
    RHS       c20       1
    RHS       c21       1
    RHS       c22       1
    RHS       c23       1
    RHS       c24       -595.5
BOUNDS
 LO BOUND     x0        0
 PL BOUND     x0
 LO BOUND     x1        0
 PL BOUND     x1
 LO BOUND     x2        0
 PL BOUND     x2
 LO BOUND     x3        0
 PL BOUND     x3
 LO BOUND     x4        0
 PL BOUND     x4
 LO BOUND     x5        0
 PL BOUND     x5
 LO BOUND     x6        0
 PL BOUND     x6
 LO BOUND     x7        0
 PL BOUND     x7
 LO BOUND     x8        0
 PL BOUND     x8
 LO BOUND     x9        0
 PL BOUND     x9
 LO BOUND     x10       0
 PL BOUND     x10
 LO BOUND     x11       0
 PL BOUND     x11
 LO BOUND     x12       0
 PL BOUND     x12
 LO BOUND     x13       0
 PL BOUND     x13
 LO BOUND     x14       0
 PL BOUND     x14
 LO BOUND     x15       0
 PL BOUND     x15
 LO BOUND     x16       0
 PL BOUND     x16
 LO BOUND     x17       0
 PL BOUND     x17
 LO BOUND     x18       0
 PL BOUND     x18
 LO BOUND     x19       0
 PL BOUND     x19
 LO BOUND     x20       0
 PL BOUND     x20
 LO BOUND     x21       0
 PL BOUND     x21
 LO BOUND     x22       0
 PL BOUND     x22
 LO BOUND     x23       0
 PL BOUND     x23
QCMATRIX   c25
    x0        x0        400
    x1        x1        36
    x2        x2        2116
    x3        x3        3844
    x4        x4        100
    x5        x5        16
    x6        x6        144
    x7        x7        1296
    x8        x8        576
    x9        x9        36
    x10       x10       1296
    x11       x11       256
    x12       x12       100
    x13       x13       36
    x14       x14       64
    x15       x15       1444
    x16       x16       1600
    x17       x17       4
    x18       x18       16
    x19       x19       7056
    x20       x20       900
    x21       x21       4
    x22       x22       3136
    x23       x23       1764
    x24       x24       -1
ENDATA
