video: {size: 64x48, frames: 4}
system:
  spin: 90*t
  morph:
    from: {file: timed.flame, time: 2*t}
    to:
      symmetry: -3
      maps:
        - {scale: 0.5, variations: {julian: 1, julian_power: 2 + t, pre_blur: 0.1}, color: 0.2, xaos: [0, 2], tint: gold, tint_speed: 0.5}
        - {rotate: 30, post: [0.5, 0, 0, 0.5, 1, 0], color_speed: 0.1, opacity: 0.5, animate: false}
      final: {variations: {curl: 1}, post: {scale: 2}}
density:
  samples: 5
  brightness: 4 + t
  gamma: 3
  gamma_threshold: 0.02
  vibrancy: 0.8
  highlight_power: 1
  reference: auto
  supersample: 2
  filter: 0.6
  estimator_radius: 5
  estimator_minimum: 0
  estimator_curve: 0.5
