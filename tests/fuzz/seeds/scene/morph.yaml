version: 1
video: {size: [64, 48], fps: 2.5, seconds: 2}
system:
  morph:
    file: pair.ifs
    from: square
    to:
      generator: [[0, 0], [&half 0.5, *half], [1, 0]]
    amount: t^2
escape: {radius: auto, center: auto, precision: auto}
view: {center: auto, width: auto, fit: frame}
color: {palette: two.map, halo: false, background: '#000'}
