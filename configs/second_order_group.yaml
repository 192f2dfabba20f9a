# A focused group with no free long wave ahead of it. wavetank match sharpens its focus.
# Takes a second or two, and a few to match.
geometry: {kind: flat, length: 28, depth: 0.7}
wavemaker:
  kind: piston
  motion:
    kind: focused
    order: 2
    peak_period: 1.3
    band: [0.45, 1.5]
    crest: 0.09
    focus: {x: 10, time: 24}
damping:
  beach: {start: 17, end: 28}
time: {duration: 32}
output:
  gauges: {x: [5, 10, 15]}
