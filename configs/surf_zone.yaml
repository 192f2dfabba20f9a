# A surf zone: cnoidal waves spill on the 1:35 beach of Ting and Kirby (1994), and set the water up.
# Takes a few seconds.
geometry:
  kind: polygon
  start: -5
  length: 24.6
  points: [[0, 0.4], [19.6, -0.16]]   # [x, depth]; a negative depth is dry land
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: steady, period: 2, height: 0.125}
damping:
  friction: {width: 0.6}
time: {duration: 50}
output:
  gauges: {x: {start: 0, stop: 14, count: 29}}
