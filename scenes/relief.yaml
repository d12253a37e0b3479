# The dragon as a relief, under a light that circles it.
version: 1
title: Relief
video: {size: 1280x720, frames: 250, loop: true}
system:
  maps:
    - matrix: [0.824074, 0.281482, -0.212346, 0.864198, -1.882290, -0.110607]
    - matrix: [0.088272, 0.520988, -0.463889, -0.377778, 0.785360, 8.095795]
escape: {steps: scale, precision: 0.001}
view: {center: [0, 5.2], width: 22}
color: {palette: ember}
relief: {height: 0.03, shine: 0.5, light: {azimuth: 120 + 360*t}}
