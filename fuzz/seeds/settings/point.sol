conecut-solution 1
# objective 5.5
width 1.5
[1] 2
2 -1e3
[3] 0
[4] .5
