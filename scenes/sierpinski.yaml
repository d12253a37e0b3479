# Sierpinski's gasket. Its three parts lean one way and the other, and come apart as they do.
version: 1
title: Sierpinski's gasket
video: {size: 1280x720, frames: 250, loop: true}
params:
  lean: 8*sin(tau*t)^3
system:
  maps:
    - {scale: 0.5, rotate: lean, fixed: [0, 1]}
    - {scale: 0.5, rotate: lean, fixed: [-sqrt(3)/2, -0.5]}
    - {scale: 0.5, rotate: lean, fixed: [sqrt(3)/2, -0.5]}
escape: {precision: 0.002}
view: {center: [0, 0.25], width: 3.4}
color: {palette: ember}
