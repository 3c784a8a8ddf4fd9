objective value: 1
width 1 (obj:1)
