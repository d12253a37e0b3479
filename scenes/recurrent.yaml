# Four quarter squares would fill the square. Here no map may follow itself.
version: 1
title: Recurrent square
video: {size: 1280x720, frames: 250, loop: true}
params:
  lean: 10*sin(tau*t)^3
system:
  maps:
    - {name: sw, scale: 0.5, rotate: lean, fixed: [-1, -1], after: [se, ne, nw]}
    - {name: se, scale: 0.5, rotate: lean, fixed: [1, -1], after: [sw, ne, nw]}
    - {name: ne, scale: 0.5, rotate: lean, fixed: [1, 1], after: [sw, se, nw]}
    - {name: nw, scale: 0.5, rotate: lean, fixed: [-1, 1], after: [sw, se, ne]}
escape: {precision: 0.001}
color: {palette: ink}
