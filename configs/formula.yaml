# A flap that follows a formula: it slows steadily, so that long waves catch up with short ones.
# Takes a few seconds.
geometry: {kind: flat, length: 25, depth: 1.5}
wavemaker:
  kind: flap
  hinge_depth: 1.2
  motion:
    kind: formula
    position: 0.015 * exp(-((t - 7) / 5)^6) * sin(8 * t - 0.16 * t^2)
damping:
  beach: {start: 18, end: 25}
time: {duration: 32}
output:
  gauges: {x: [5, 10, 15]}
