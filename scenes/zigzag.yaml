version: 1
title: Zigzag
video: {size: 1280x720, fps: 25, frames: 375, loop: true}
params:
  D: {keys: [[0, 1], [0.5, 1.75], [1, 1]], ease: sine}
  L: {solve: 2*((1-L^2)/4)^(D/2) + L^D - 1, between: [0, 1]}
  h: L*sqrt(1-L^2)/2
system:
  generator: [[-0.5, 0], [-L^2/2, h], [L^2/2, -h], [0.5, 0]]
escape: {radius: 8, center: [0, 0], precision: 0.001}
view: {center: [0, 0], width: 2}
color: {palette: classic}
