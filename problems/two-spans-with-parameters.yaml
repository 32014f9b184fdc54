# Solved alone, each parameter takes its first value. A book draws a different set for each variant.
title: Two spans with loads and lengths that vary
structure: beam
parameters:
  w: {from: 10, to: 30, step: 2}
  P: {choose: [40, 50, 60]}
  L: {choose: [5, 6, 8]}
nodes: {A: 0, B: L, C: L + 4}
supports: {A: fixed, B: roller, C: roller}
loads:
  - {udl: w, member: AB}
  - {point: P, member: BC, at: 2}
method: moment-distribution
