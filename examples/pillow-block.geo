// Gmsh script for pillow-block.step, in millimetres: gmsh pillow-block.geo -parse_and_exit
// The faces "base" and "bore" were named afterwards, in their ADVANCED_FACE entries.
SetFactory("OpenCASCADE");
Box(1) = {-45, -12, 0, 90, 24, 10};
Box(2) = {-20, -12, 0, 40, 24, 28};
Cylinder(3) = {0, -12, 28, 0, 24, 0, 20};
BooleanUnion(4) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };
Fillet{4}{Curve In BoundingBox{-21, -13, 9, -19, 13, 11}, Curve In BoundingBox{19, -13, 9, 21, 13, 11}}{6}
body() = Volume{:};
Cylinder(10) = {0, -13, 28, 0, 26, 0, 11};
Cylinder(11) = {-36, 0, -1, 0, 0, 12, 4};
Cylinder(12) = {36, 0, -1, 0, 0, 12, 4};
BooleanDifference{ Volume{body()}; Delete; }{ Volume{10 : 12}; Delete; }
Save "pillow-block.step";
