\ Three jobs of lengths 2, 3 and 4 on one machine. The best order is a, b, c.
Minimize
 obj: 3 a + 3 b + 2 c
Subject To
 ab: z1 = 1 -> b - a >= 2
 ba: z1 = 0 -> a - b >= 3
 ac: z2 = 1 -> c - a >= 2
 ca: z2 = 0 -> a - c >= 4
 bc: z3 = 1 -> c - b >= 3
 cb: z3 = 0 -> b - c >= 4
Binaries
 z1 z2 z3
End
