# A random sea in the open ocean: a periodic tank, filled from a spectrum at the start.
# Takes a few seconds.
geometry: {kind: flat, length: 4000, depth: 200, ends: periodic}
initial: {kind: irregular, peak_period: 10, significant_height: 3, seed: 1}
time: {duration: 400}
output:
  gauges: {x: [0, 2000]}
