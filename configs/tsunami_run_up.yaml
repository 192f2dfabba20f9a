# A tsunami runs up a 1:20 beach. What comes back leaves by the open end.
# Takes a few seconds.
geometry:
  kind: polygon
  length: 12400
  points: [[10000, 100], [12400, -20]]   # [x, depth]; a negative depth is dry land
initial:
  kind: profile
  elevation: 2 * exp(-((x - 5000) / 2000)^2)
damping: {absorbing_walls: left}
time: {duration: 500}
output:
  gauges: {x: [8000, 11800, 12020]}   # the last is 1 m above the sea
