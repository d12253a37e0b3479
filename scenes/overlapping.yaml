# A gasket whose maps shrink by only 0.9, so that its pieces overlap and fill the triangle.
version: 1
title: Overlapping gasket
video: {size: 1280x720, frames: 250, loop: true}
params:
  ratio: 0.9
system:
  maps:
    - {scale: ratio, fixed: [0, 1]}
    - {scale: ratio, fixed: [-sqrt(3)/2, -0.5]}
    - {scale: ratio, fixed: [sqrt(3)/2, -0.5]}
escape: {radius: 3, center: [0, 0]}
view: {center: [0, 0.2], width: 5.2}
color: {palette: patina, cycles: 6, offset: -t, attractor: "#071a1f"}
