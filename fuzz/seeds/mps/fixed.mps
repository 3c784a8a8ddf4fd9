NAME          two words
ROWS
 N  my cost
 G  row 1
COLUMNS
    my x      my cost            2.5   row 1               1.
RHS
              row 1               4.
BOUNDS
 UP my set    my x                9.
ENDATA
