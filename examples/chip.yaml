# A silicon chip sheds 20 W through a layer of paste into an aluminium heat sink, whose fins are a film on its underside.
# Units are metres, watts and °C. Needs Gmsh. The underside's mean is air + power / (film · area) = 50 °C, and the paste
# adds power / (paste · area) = 10 °C. With the heat spreading in the sink by Fourier's series for an even flux, which
# is slightly too high, the chip's mean is 65.07 °C.
parameters: { power: 20, paste: 2e4, film: 500, air: 25 }
geometry: { file: chip.step, unit: m }
mesh: { adapt: true, accuracy: 0.03 }
regions:
  - { in: chip, diffusion: 150, power: power }
  - { in: sink, diffusion: 200 }
contacts:
  - { between: [chip, sink], conductance: paste }
boundary:
  - { where: z == 0, film: { coefficient: film, ambient: air } }
