# Fractint's dragon, from Chu and Chen's paper on bounding boxes. Its arms curl and uncurl.
version: 1
title: Dragon
video: {size: 1280x720, frames: 250, loop: true}
params:
  curl: 0.02*sin(tau*t)
system:
  maps:
    - matrix: [0.824074, 0.281482 + curl, -0.212346 - curl, 0.864198, -1.882290, -0.110607]
    - matrix: [0.088272, 0.520988, -0.463889, -0.377778, 0.785360, 8.095795]
escape: {steps: scale, precision: 0.003}
view: {center: [0, 5.2], width: 22}
color: {palette: orchid}
