# Version 1. These scenes use every key between them, and must always mean what they mean now.
version: 1
title: Every key of a written system
video: {size: 64x48, fps: 30000/1001, frames: 8, loop: true, shutter: 90}
params:
  side: root^2/4
  root: {solve: root^2 - 2, between: [0, 2]}
  line: {keys: [[0, 0], [0.5, 2]]}
  wave: {keys: [[0, 0], [0.75, 4]], ease: sine}
  jump: {keys: [[0, 1], [0.25, 2], [0.5, 3]], ease: step}
  zoom: {keys: [[0, 16], [1, 1]], ease: geometric}
  glide: {keys: [[0, 0], [1, 360]], ease: spline}
system:
  maps:
    - {name: a, matrix: [side, 0, 0, side, -1, 0], after: [a, b, c], weight: 2}
    - {name: b, scale: [0.5, 0.25], rotate: 90, translate: [1, 0], after: a}
    - {name: c, scale: 0.5, fixed: [0, 2]}
  show: [a, c]
escape: {radius: 9, center: [0, 0.5], precision: 1/256, thickness: 0.01, steps: scale, passes: 6.5}
view: {center: [0.25, 0], width: zoom, rotate: glide, fit: film}
color:
  field: index
  address: 2
  palette: ['#012', '#ff8800', '#ffffff80', [t, 0.5, 1]]
  blend: srgb
  offset: t
  cycles: 2
  attractor: [1, 1, 1]
  background: transparent
  shader: tint.glsl
relief:
  height: 0.1
  light: {azimuth: 120, elevation: 30}
  ambient: 0.3
  shine: 0.5
  camera: {azimuth: -80, elevation: 35, distance: 1.2, fov: 45}
