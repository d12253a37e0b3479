# The escape buffer at work. Each pass adds one level, and turns every disc into three smaller ones.
version: 1
title: Convergence
video: {size: 1280x720, frames: 250, loop: true}
params:
  passes: {keys: [[0, 3], [0.35, 10], [0.5, 10], [0.8, 0], [1, 3]]}
system:
  maps:
    - {scale: 0.52, rotate: 30, translate: [0, 1]}
    - {scale: 0.52, rotate: 30, translate: [-sqrt(3)/2, -0.5]}
    - {scale: 0.52, rotate: 30, translate: [sqrt(3)/2, -0.5]}
escape: {radius: 3, center: [0, 0], passes: passes}
view: {center: [0, 0.3], width: 8.4}
color: {palette: patina, cycles: 2, attractor: "#fff6e0"}
