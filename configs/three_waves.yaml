# A record of elevation that is wanted at 12 m: three steep waves. Remake it with wavetank match.
# Takes a second or two, and ten seconds to match. The table here is made up.
geometry: {kind: flat, length: 28, depth: 0.8}
wavemaker:
  kind: piston
  motion: {kind: record, file: three_waves.csv, x: 12}
damping:
  beach: {start: 17, end: 28}
time: {duration: 36}
output:
  gauges: {x: [12]}
