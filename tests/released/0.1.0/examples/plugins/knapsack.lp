maximize
 10 a + 13 b + 18 c + 31 d + 7 e + 15 f + 22 g + 26 h
subject to
 weight: 11 a + 15 b + 20 c + 35 d + 10 e + 19 f + 27 g + 30 h <= 73
 volume: 21 a + 9 b + 17 c + 25 d + 6 e + 12 f + 14 g + 29 h <= 62
binary
 a b c d e f g h
end
