# The escape buffer at work: each pass carries the field one map further in, from a bare disc to
# the twindragon, and back.
version: 1
title: Convergence
video: {size: 1280x720, frames: 250, loop: true}
params:
  passes: {keys: [[0, 6], [0.3, 18], [0.45, 18], [0.85, 0], [1, 6]]}
system:
  maps:
    - {scale: sqrt(0.5), rotate: 45, translate: [-0.5, 0]}
    - {scale: sqrt(0.5), rotate: 45, translate: [0.5, 0]}
escape: {passes: passes}
color: {palette: ice}
