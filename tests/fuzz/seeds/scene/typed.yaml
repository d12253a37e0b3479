video: {size: 240p, seconds: 400ms, fps: 29.97, shutter: 90°}
params:
  gate: 0.2 < t ≤ 0.4
  root: {solve: root² = 2, between: [0, 2]}
  turn: {keys: [[0f, 0°], [0.2s, –45°]]}
system:
  maps:
    - &first {scale: root/e, rotate: turn + 2π}
    - {<<: *first, translate: [1, sin(30°)*gate]}
    - [0.3, 0, 0, 0.3, 0, 1, 2]
    - .3 0 0 .3 1 1
color: {palette: [navy, 'rgb(255, 99, 71)', 'hsl(40 100% 80%)'], background: '#0008'}
