# Sloshing: a tank is swayed near its first natural period, and the loads on its walls are recorded.
# Takes a few seconds.
geometry:
  kind: flat
  length: 1.73
  depth: 0.6
  motion:
    sway: {kind: regular, period: 1.5, amplitude: 0.01}
time: {duration: 30}
output:
  gauges: {x: [0.05]}
  loads:
    parts:
      - {name: left, wall: left}
      - {name: right, wall: right}
