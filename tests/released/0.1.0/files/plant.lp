\ Presolve has work here, and there is one of each extension.
Maximize
 obj: + 35 z0 + 39 z1 + 26 z2 + 45 z3 + 50 z4 + 29 z5 + 25 z6 + 24 z7 + 21 z8 + 45 z9 + 55 z10 + 38 z11 + 23 z12 + 34 z13
   + 2 fixed + tied - spare + twin + 3 run + 2 a + 3 b + 4 c + 5 n + 7 + [ - 2 a^2 - a * b - 2 b^2 - 2 c^2 ] / 2
Subject To
 mass: + 38 z0 + 39 z1 + 28 z2 + 22 z3 + 16 z4 + 11 z5 + 21 z6 + 18 z7 + 6 z8 + 21 z9 + 22 z10 + 17 z11 + 15 z12 + 24 z13 + fixed + 2 run + 3 n + 1.5 twin <= 149
 room: + 23 z0 + 28 z1 + 10 z2 + 26 z3 + 29 z4 + 37 z5 + 20 z6 + 16 z7 + 20 z8 + 35 z9 + 22 z10 + 10 z11 + 40 z12 + 24 z13 + a + b + c + 4 n <= 170
 heat: + 5 z0 + 23 z1 + 24 z2 + 37 z3 + 17 z4 + 31 z5 + 32 z6 + 23 z7 + 32 z8 + 33 z9 + 15 z10 + 19 z11 + 24 z12 + 21 z13 - spare + tied <= 168
 tie: tied - 2 run = 1
 switch: z0 = 1 -> a + n <= 2
 disc: [ n^2 + run^2 ] <= 40
Bounds
 fixed = 2
 spare <= 3
 twin <= 2
 2 <= run <= 5
 a <= 4
 b <= 4
 c <= 4
 n <= 9
Binaries
 z0 z1 z2 z3 z4 z5 z6 z7 z8 z9 z10 z11 z12 z13
Generals
 n
Semi-Continuous
 run
SOS
 pair: S2:: a:1 b:2 c:3
End
