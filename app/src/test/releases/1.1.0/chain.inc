# The eigenvalues are 2 - 2 cos(k pi / 6).
objective { type = brockett, matrix = [[2, -1, 0, 0, 0], [-1, 2, -1, 0, 0], [0, -1, 2, -1, 0], [0, 0, -1, 2, -1], [0, 0, 0, -1, 2]] }
manifold.columns = 2
preconditioner = none
