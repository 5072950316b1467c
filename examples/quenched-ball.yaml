# A steel ball at 850 °C is dropped into a bath that holds its surface at 50 °C. Units are metres, seconds, watts and °C.
# The centre has 50 + 800 · 2 Σ (−1)ⁿ⁺¹ exp(−n²π² α t / r²), with α = diffusion / capacity: 615.68 °C after 4 s.
geometry: { shape: ball, radius: 0.02 }
mesh: { degree: 4, divisions: 3 }
equation: { diffusion: 40, capacity: 8000 * 500 }
boundary:
  - { on: surface, dirichlet: 50 }
time: { end: 4, initial: 850, outputs: 8 }
probes: [[0, 0, 0], [0.015, 0, 0]]
