# The escape time of a spiral as a range of mountains, which the camera circles at sunset.
version: 1
title: Landscape
video: {size: 1280x720, frames: 250, loop: true}
system:
  maps:
    - {scale: 0.86, rotate: 32}
    - {scale: 0.24, rotate: 90, translate: [1, 0]}
escape: {steps: scale, precision: 0.0025}
view: {center: [0.2, 0.1], width: 2.6}
color:
  palette: ["#0b1430", "#15305a", "#1f5f7a", "#5b7f8f", "#c98a78", "#f6bf8f", "#fff6e8"]
relief:
  height: 0.13
  light: {azimuth: 170, elevation: 24}
  camera: {azimuth: -80 + 360*t, elevation: 16, distance: 0.68, fov: 68}
