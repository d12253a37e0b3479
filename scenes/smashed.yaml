# Sierpinski's gasket with a fourth map, whose piece lands on the other three. Here it also turns.
version: 1
title: Smashed gasket
video: {size: 1280x720, frames: 250, loop: true}
params:
  turn: 20*sin(tau*t)^3
system:
  maps:
    - {scale: 0.5, fixed: [0, 1]}
    - {scale: 0.5, fixed: [-sqrt(3)/2, -0.5]}
    - {scale: 0.5, fixed: [sqrt(3)/2, -0.5]}
    - {scale: 0.5, rotate: turn}
escape: {precision: 0.002}
view: {center: [0, 0.25], width: 3.2}
color: {field: index, address: 2, palette: spectrum, cycles: 0.7, offset: 0.55}
