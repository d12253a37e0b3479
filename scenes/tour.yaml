# Five systems, each of which melts into the next, and the last into the first.
version: 1
title: Tour
video: {size: 1280x720, frames: 750, loop: true}
system:
  tour:
    - maps: # a spiral of spirals
        - {scale: 0.88, rotate: 25}
        - {scale: 0.2, translate: [1, 0]}
        - {scale: 0.2, translate: [-1, 0]}
    - generator: [[-0.7, -0.35], [0, 0.35], [0.7, -0.35]] # Levy's curve
    - maps: # the twindragon
        - {scale: 0.69, rotate: 45, translate: [-0.35, 0]}
        - {scale: 0.69, rotate: 45, translate: [0.35, 0]}
    - maps: # a gasket
        - {scale: 0.5, fixed: [0, 0.85]}
        - {scale: 0.5, fixed: [-0.95, -0.8]}
        - {scale: 0.5, fixed: [0.95, -0.8]}
    - maps: # a tree
        - {scale: 0.62, rotate: 35, translate: [-0.3, 0.3]}
        - {scale: 0.62, rotate: -35, translate: [0.3, 0.3]}
        - {scale: [0.01, 0.5], translate: [0, -0.35]}
view: {fit: frame}
color: {field: distance, palette: orchid}
