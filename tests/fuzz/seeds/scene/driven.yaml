audio: {file: tone.flac, start: 0.1, fade: [0, 100ms]}
video: {size: 64x48, fps: 10, seconds: audio, bpm: 90}
params:
  read: {data: curve.csv, column: value, time: time, ease: spline}
  bass: {audio: [40, 400], attack: 0.02, release: 0.1}
  total: {audio: level, sum: true}
system:
  maps:
    - {scale: 0.3 + bass/10, rotate: read + beat}
    - {scale: 0.4, translate: [1, total]}
