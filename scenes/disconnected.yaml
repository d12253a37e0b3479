# A gasket whose maps shrink by a tenth: a dust too fine to see, but its field shows where it lies.
version: 1
title: Disconnected gasket
video: {size: 1280x720, frames: 250, loop: true}
params:
  ratio: 0.1
system:
  maps:
    - {scale: ratio, fixed: [0, 1]}
    - {scale: ratio, fixed: [-sqrt(3)/2, -0.5]}
    - {scale: ratio, fixed: [sqrt(3)/2, -0.5]}
escape: {radius: 4, center: [0, 0]}
view: {center: [0, 0.25], width: 5}
color: {palette: dusk, cycles: 7, offset: -t}
relief: {height: 0.3, shine: 0.5}
