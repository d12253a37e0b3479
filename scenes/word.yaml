# A weakly connected recurrent system of 104 maps. Seven of them make a wheel out of itself. Each of
# the others may follow only those seven, and sets one copy of the wheel into the word.
version: 1
title: Escape
video: {size: 1280x720, frames: 250, loop: true}
params:
  dot: 0.52
  spin: 60*t
  wheel: 5.5
  small: dot/wheel
system:
  maps:
    - {name: hub, scale: 1/3, rotate: -spin, after: &wheel [hub, a, b, c, d, e, f]}
    - {name: a, scale: 1/3, translate: [wheel*2/3*cos(tau*0/6), wheel*2/3*sin(tau*0/6)], after: *wheel}
    - {name: b, scale: 1/3, translate: [wheel*2/3*cos(tau*1/6), wheel*2/3*sin(tau*1/6)], after: *wheel}
    - {name: c, scale: 1/3, translate: [wheel*2/3*cos(tau*2/6), wheel*2/3*sin(tau*2/6)], after: *wheel}
    - {name: d, scale: 1/3, translate: [wheel*2/3*cos(tau*3/6), wheel*2/3*sin(tau*3/6)], after: *wheel}
    - {name: e, scale: 1/3, translate: [wheel*2/3*cos(tau*4/6), wheel*2/3*sin(tau*4/6)], after: *wheel}
    - {name: f, scale: 1/3, translate: [wheel*2/3*cos(tau*5/6), wheel*2/3*sin(tau*5/6)], after: *wheel}
    # E
    - {scale: small, rotate: spin, translate: [-17, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-16, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-15, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-14, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-13, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-16, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-15, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-14, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [-17, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-16, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-15, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-14, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-13, -14], after: *wheel}
    # S
    - {scale: small, rotate: spin, translate: [-10, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-9, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-8, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-7, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-11, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [-11, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [-10, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-9, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-8, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-7, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [-7, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [-11, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-10, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-9, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-8, -14], after: *wheel}
    # C
    - {scale: small, rotate: spin, translate: [-4, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-3, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-2, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [-5, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [-1, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [-5, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [-5, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [-5, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [-5, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [-1, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [-4, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-3, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [-2, -14], after: *wheel}
    # A
    - {scale: small, rotate: spin, translate: [2, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [3, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [4, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [2, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [3, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [4, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [1, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [5, -14], after: *wheel}
    # P
    - {scale: small, rotate: spin, translate: [7, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [8, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [9, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [10, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [11, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [11, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [8, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [9, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [10, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [7, -14], after: *wheel}
    # E
    - {scale: small, rotate: spin, translate: [13, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [14, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [15, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [16, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [17, -8], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -9], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -10], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [14, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [15, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [16, -11], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -12], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -13], after: *wheel}
    - {scale: small, rotate: spin, translate: [13, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [14, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [15, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [16, -14], after: *wheel}
    - {scale: small, rotate: spin, translate: [17, -14], after: *wheel}
escape: {steps: scale, precision: 0.001}
view: {center: [0, -4.6], width: 44}
color: {palette: glow}
