# A storm on a smooth 1:4 dike, whose crest is 2 m above the water. What passes it is measured.
# Takes about ten seconds.
geometry:
  kind: polygon
  length: 102
  points: [[70, 6], [102, -2]]   # [x, depth]; a negative depth is dry land
  outfall: true                  # water falls off the crest, and is returned to the sea
wavemaker:
  kind: piston
  absorption: true
  motion: {kind: irregular, significant_height: 1.5, peak_period: 6}
time: {duration: 1200}
output:
  gauges: {x: [30, 33.5, 39]}    # three together part the incident waves from the reflected
