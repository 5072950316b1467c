# NAFEMS benchmark T3: one end of a steel bar is held at 0 °C, and the other follows a sine.
# The published temperature at 0.08 m after 32 s is 36.6 °C. Fourier's series gives 36.603 °C.
geometry: { shape: box, size: [0.1, 0.01, 0.01] }
mesh: { degree: 5, divisions: 4 }
equation: { diffusion: 35, capacity: 7200 * 440.5 }
boundary:
  - { on: left, dirichlet: 0 }
  - { on: right, dirichlet: 100 * sin(pi * t / 40) }
time: { end: 32, initial: 0, outputs: 8 }
probes: [[0.08, 0, 0]]
