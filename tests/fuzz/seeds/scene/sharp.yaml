version: 1
system:
  generator: [[0, 0], [1, 1], [2, 0]]
color: {antialias: false}
