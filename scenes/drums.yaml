# A spiral that moves to its track, which scripts/make-track synthesises. The bass swells its buds,
# each hit lights it up, and it turns faster where the music is louder.
version: 1
title: Drums
audio: drums.opus
video: {size: 1280x720, fps: 30, seconds: audio, bpm: 120}
params:
  bass: {audio: [40, 120], release: 0.15}
  hit: {audio: onset, release: 0.12}
  travel: {audio: level, sum: true}
  bar: sin(tau*beat/16)
system:
  maps:
    - {scale: 0.9, rotate: 34 + 4*bar}
    - {scale: 0.19 + 0.08*bass, rotate: 30*bar, translate: [1, 0]}
escape: {steps: scale, radius: 2, center: [0, 0], precision: 0.004}
view: {center: [0, 0], width: 4.4, rotate: 40*travel}
color: {palette: ember, cycles: 0.88 + 0.12*hit}
