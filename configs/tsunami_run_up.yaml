# A tsunami crosses a shelf and runs up a 1:50 beach. What comes back leaves by the open end.
# Takes about ten seconds.
geometry:
  kind: polygon
  length: 30000
  points: [[20000, 100], [27000, 40], [30000, -20]]   # [x, depth]; a negative depth is dry land
initial:
  kind: profile
  elevation: 2 * exp(-((x - 10000) / 3000)^2)
damping: {absorbing_walls: left}
time: {duration: 1200}
output:
  gauges: {x: [20000, 28500, 29100]}   # the last is 2 m above the sea
