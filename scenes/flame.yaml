# A flame loop. The spin turns each animated map once, which brings the picture back to its start.
version: 1
title: Flame
video: {size: 1280x720, seconds: 10, loop: true, shutter: 120}
system:
  spin: 360*t
  maps:
    - {variations: {gaussian_blur: 0.16}, weight: 0.25, color: 1, color_speed: 0.9}
    - scale: 0.9
      translate: [0.55, 0]
      variations: {julian: 0.85, julian_power: 2, julian_dist: -1}
      weight: 2.2
      color: 0.35
      color_speed: 0.18
    - scale: 1.2
      translate: [0, 0.3]
      variations: {julian: 0.42, julian_power: 9, julian_dist: -1}
      weight: 0.6
      color: 0.8
      color_speed: 0.55
    - translate: [0.6, 0]
      variations: {julian: 1.05, julian_power: 24, julian_dist: 1}
      weight: 0.35
      color: 0
      color_speed: 0.8
  final: {variations: {julian: 1, julian_power: 3, julian_dist: 2.6}}
view: {center: [0, 0], width: 5.6}
color:
  palette: ['#1f6bff', '#19d3e6', '#7a3cff', '#ff3d8b', '#ff9a2e', '#fff1c2']
  background: '#030208'
density: {samples: 60, supersample: 2, brightness: 7, gamma: 2.6, highlight_power: 0.6, filter: 0.7}
