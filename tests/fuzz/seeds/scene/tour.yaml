version: 1
video: {size: 64x48, frames: 8, loop: yes}
system:
  tour:
    file: pair.ifs
    systems: [square, {file: pair.ifs, entry: gasket, show: 1}]
    hold: 0.5
    align: false
    ease: linear
color: {palette: ember}
relief: true
