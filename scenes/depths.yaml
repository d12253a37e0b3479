# A zoom by a factor of a million million, into the fixed point of the first map. That map leaves
# colours as they are, so the palette lasts all the way down.
version: 1
title: Depths
video: {size: 1280x720, seconds: 40}
params:
  width: {keys: [[0, 3], [1, 3e-12]], ease: geometric}
system:
  maps:
    - {scale: 0.93, rotate: 49, weight: 0.87, color_speed: 0}
    - {scale: 0.27, rotate: 20, translate: [1, 0], weight: 0.085, color: 0, color_speed: 0.45}
    - {scale: 0.16, rotate: -60, translate: [0.55, 0.5], weight: 0.045, color: 1, color_speed: 0.6}
view: {center: [0, 0], width: width, rotate: 200*t}
color:
  field: density
  palette: ['#2438ff', '#19c6ff', '#c9fff0', '#ffc247', '#ff4d6d']
  background: '#02020a'
density: {brightness: 4.5, gamma: 2}
