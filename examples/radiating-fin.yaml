# An aluminium pin stands on a wall at 500 K, and its side radiates to space. Units are metres, watts and kelvin.
# A thin pin sheds √(0.4 · k · area · perimeter · emissivity · σ · (500⁵ − tip⁵)). Its tip has 375.16 K, which makes
# that 3.9186 W: compare the flux of the face "bottom".
geometry: { shape: cylinder, radius: 0.002, height: 0.2 }
mesh: { adapt: true, accuracy: 0.001 }
equation: { diffusion: 200 }
boundary:
  - { on: bottom, dirichlet: 500 }
  - { on: side, radiation: { emissivity: 0.9, ambient: 0 } }
probes: [[0, 0, 0.2]]
