# Cnoidal waves that keep their shape, at an Ursell number of 50. Try kind: regular to see why.
# Takes a few seconds.
geometry: {kind: flat, length: 60, depth: 0.4}
wavemaker:
  kind: piston
  motion: {kind: steady, period: 3, height: 0.1}
damping:
  beach: {start: 30, end: 60}
time: {duration: 45}
output:
  gauges: {x: [4, 10, 16, 22]}
