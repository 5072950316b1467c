// A chip on a heat sink's base, in millimetres. "gmsh chip.geo -parse_and_exit" writes chip.step, in which the two
// products were then given the names "sink" and "chip".
SetFactory("OpenCASCADE");
Box(1) = {-20, -20, 0, 40, 40, 4};
Box(2) = {-5, -5, 4, 10, 10, 0.5};
Save "chip.step";
