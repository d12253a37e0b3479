# An endless zoom into the fixed point of the first map. The view shrinks and turns as that map
# does, so after `steps` of them the picture is the one that it started from.
version: 1
title: Endless zoom
video: {size: 1280x720, frames: 250, loop: true}
params:
  ratio: 0.9
  turn: 137.5
  steps: 8
  width: ratio^(30 + steps*t)
system:
  maps:
    - {scale: ratio, rotate: turn}
    - {scale: 0.25, translate: [1, 0]}
escape: {steps: scale, radius: 1.5, center: [0, 0], precision: width/1500}
view: {center: [0, 0], width: width, rotate: (steps*turn - 1080)*t}
color: {palette: ice}
