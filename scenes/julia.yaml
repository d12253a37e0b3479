# Julia sets, as c goes once around the main cardioid of the Mandelbrot set, just outside it.
version: 1
title: Julia sweep
video: {size: 1280x720, frames: 750, loop: true}
params:
  angle: tau*(t + 0.385)
  reach: 1.02
system:
  julia:
    - reach*cos(angle)/2 - reach^2*cos(2*angle)/4
    - reach*sin(angle)/2 - reach^2*sin(2*angle)/4
view: {center: [0, 0], width: 4.4}
color: {palette: dusk}
