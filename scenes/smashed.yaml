# A gasket whose maps shrink more one way than the other, so that no piece is like the whole.
version: 1
title: Smashed gasket
video: {size: 1280x720, frames: 250, loop: true}
params:
  squash: 0.3 + 0.1*sin(tau*t)
system:
  maps:
    - {scale: [0.6, squash], fixed: [0, 1]}
    - {scale: [0.6, squash], fixed: [-sqrt(3)/2, -0.5]}
    - {scale: [0.6, squash], fixed: [sqrt(3)/2, -0.5]}
view: {center: [0, 0.25], width: 3.4}
color: {palette: orchid}
