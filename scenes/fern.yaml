# Barnsley's fern, in a light wind. The first map, which makes the stem, has no inverse.
version: 1
title: Fern
video: {size: 1280x720, frames: 250, loop: true}
params:
  curl: 0.04 + 0.012*sin(tau*t)
system:
  maps:
    - matrix: [0, 0, 0, 0.16, 0, 0]
    - matrix: [0.85, curl, -curl, 0.85, 0, 1.6]
    - matrix: [0.2, -0.26, 0.23, 0.22, 0, 1.6]
    - matrix: [-0.15, 0.28, 0.26, 0.24, 0, 0.44]
view: {center: [0.7, 5.05], width: 12, rotate: 68}
color: {field: distance, palette: moss}
