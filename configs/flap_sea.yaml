# Ten minutes of a JONSWAP sea from a flap, with three gauges spaced to separate reflections.
# Takes a few seconds.
geometry: {kind: flat, length: 50, depth: 3}
wavemaker:
  kind: flap
  hinge_depth: 2.5
  motion: {kind: irregular, spectrum: jonswap, significant_height: 0.12, peak_period: 2, seed: 1}
damping:
  beach: {start: 32, end: 50}
time: {duration: 600}
output:
  gauges: {x: [20, 20.6, 21.5]}
