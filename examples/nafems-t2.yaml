# NAFEMS benchmark T2: a bar is held at 1000 K at one end, and radiates to 300 K from the other.
# The published temperature of that end is 927 K. The balance of its heat gives 927.004 K.
geometry: { shape: box, size: [0.1, 0.01, 0.01] }
mesh: { divisions: 2 }
equation: { diffusion: 55.6 }
boundary:
  - { on: left, dirichlet: 1000 }
  - { on: right, radiation: { emissivity: 0.98, ambient: 300 } }
probes: [[0.1, 0, 0]]
