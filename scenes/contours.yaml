# A shader of the scene's own: the distance to a pentagonal snowflake, engraved as a contour map.
version: 1
title: Contours
video: {size: 1280x720, frames: 250, loop: true}
params:
  ratio: (3 - sqrt(5))/2
  lines: 24
system:
  maps:
    - {scale: ratio, fixed: [sin(tau*0/5), cos(tau*0/5)]}
    - {scale: ratio, fixed: [sin(tau*1/5), cos(tau*1/5)]}
    - {scale: ratio, fixed: [sin(tau*2/5), cos(tau*2/5)]}
    - {scale: ratio, fixed: [sin(tau*3/5), cos(tau*3/5)]}
    - {scale: ratio, fixed: [sin(tau*4/5), cos(tau*4/5)]}
view: {center: [0, 0.09], width: 4.2}
color: {field: distance, palette: patina, shader: contours.glsl}
