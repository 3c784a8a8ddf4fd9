\ Every section
Maximize
 obj: 3 x + 0.5 y - [ 2 x^2 + 2 x * y + 4 y^2 ] / 2 + 7
Subject To
 range: -1 <= x - y <= 1000
 cone: [ x^2 + y^2 - t^2 ] <= 0
 switch: z = 1 -> x + y >= 2.5
Lazy Constraints
 late: x + w[1,-2] <= 8
User Cuts
 x + y <= 90
Bounds
 y free
 2 <= t <= 9
 -inf <= w[1,-2] <= 3
Binaries
 z
Generals
 x
Semi-Continuous
 t
SOS
 pair: S1:: x:1 y:2
End
