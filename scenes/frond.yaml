# Barnsley's fern as its author drew it: by how densely the points fall. Each map pulls a point's
# colour towards its own, so the leaflets are tinted by the way that leads to them.
version: 1
title: Frond
video: {size: 1280x720, frames: 250, loop: true}
params:
  curl: 0.04 + 0.012*sin(tau*t)
system:
  maps:
    - {matrix: [0, 0, 0, 0.16, 0, 0], weight: 0.01, color: 1, color_speed: 0.8}
    - {matrix: [0.85, curl, -curl, 0.85, 0, 1.6], weight: 0.85, color: 0.75, color_speed: 0.07}
    - {matrix: [0.2, -0.26, 0.23, 0.22, 0, 1.6], weight: 0.07, color: 0, color_speed: 0.45}
    - {matrix: [-0.15, 0.28, 0.26, 0.24, 0, 0.44], weight: 0.07, color: 0.15, color_speed: 0.45}
view: {center: [0.75, 5.05], width: 11.4, rotate: 68}
color:
  field: density
  palette: ['#0a6e78', '#12a36f', '#6fcf3f', '#e3e04a', '#ffa94d']
  background: '#020608'
density: {brightness: 5, gamma: 2.2}
