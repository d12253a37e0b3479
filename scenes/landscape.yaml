# A gasket's escape time as mountains, which the camera circles at sunset.
version: 1
title: Landscape
video: {size: 1280x720, frames: 250, loop: true}
system:
  maps:
    - {scale: 0.48, rotate: 15, fixed: [0, 1]}
    - {scale: 0.48, rotate: 15, fixed: [-sqrt(3)/2, -0.5]}
    - {scale: 0.48, rotate: 15, fixed: [sqrt(3)/2, -0.5]}
view: {center: [0, 0], width: 2.6}
color: {palette: orchid}
relief:
  height: 0.14
  light: {azimuth: 160, elevation: 25}
  camera: {azimuth: -80 + 360*t, elevation: 17, distance: 0.75, fov: 65}
