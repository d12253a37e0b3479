video: {size: 64x48, frames: 4}
system:
  maps: [{scale: 0.5, fixed: [0, 1]}, {scale: 0.6, variations: {swirl: 1}}]
density:
  filter_shape: lanczos3
  contrast: 1 + t
  saturation: 1.2
  white_level: 220
  balancing_red: 1.1
  balancing_green: 1
  balancing_blue: 0.9
  curves:
    overall: [[0, 0], [0.5, 0.5 + t/4], [1, 1]]
    red: [[1, 0], [0, 1]]
    green: [[0, 0.1], [1, 1]]
    blue: [[0.2, 0], [0.8, 1]]
    background: false
  background_gradient: [navy, '#102030', black, [0.1, 0.2, t]]
