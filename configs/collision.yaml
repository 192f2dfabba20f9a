# Two solitary waves meet head on, and rise higher than the sum of their heights.
# Takes about a second.
geometry: {kind: flat, length: 60, depth: 1}
initial:
  - {kind: solitary, height: 0.3, position: 15}
  - {kind: solitary, height: 0.3, position: 45, direction: left}
time: {duration: 8}
output:
  gauges: {x: [22, 30]}   # they meet at the second
