Model status
Optimal
# Columns -1
width 1 0
