# Akselsen's steep shallow wave, kh = 0.5 and kH/2 = 0.15: five waves keep their shape for five periods.
# Takes about a second. Units are those in which g = h = 1.
physics: {gravity: 1, density: 1}
geometry: {kind: flat, length: 62.83185307179586, depth: 1, ends: periodic}
initial: {kind: steady, height: 0.6, wavelength: 12.566370614359172}
damping:
  modal: {scaling: domain, cutoff: 0.5, strength: 128}  # r = 0.1, times the 1280 nodes: see docs/paper.md
  breaking: stop
time: {duration: 58.3}
numerics: {modes: 640}
