// Gmsh script for bored-block.step, in millimetres: gmsh bored-block.geo -parse_and_exit
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 60, 40, 20};
Cylinder(2) = {40, 20, 0, 0, 0, 20, 8};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Save "bored-block.step";
