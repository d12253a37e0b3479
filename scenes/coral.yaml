# Fractint's coral, from Chu and Chen's paper on bounding boxes, swaying in a current.
version: 1
title: Coral
video: {size: 1280x720, frames: 250, loop: true}
params:
  sway: 0.012*sin(tau*t)
system:
  maps:
    - matrix: [0.307692, -0.531469 + sway, -0.461538, -0.293706, 5.401953, 8.655175]
    - matrix: [0.307692, -0.076923, 0.153846, -0.447552, -1.295248, 4.152990]
    - matrix: [0, 0.545455, 0.692308, -0.195804, -4.893637, 7.269794]
color:
  field: distance
  palette: ["#02141f", "#032433", "#04405a", "#0b6f80", "#c2455a"]
  attractor: "#ffa184"
