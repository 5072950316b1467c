"""Prints, as JSON, what meshio makes of a .vtu file."""

import json
import sys

import meshio

mesh = meshio.read(sys.argv[1])
json.dump(
    {
        "points": mesh.points.tolist(),
        "cells": {block.type: block.data.tolist() for block in mesh.cells},
        "pointData": {name: values.tolist() for name, values in mesh.point_data.items()},
        "cellData": {name: blocks[0].tolist() for name, blocks in mesh.cell_data.items()},
    },
    sys.stdout,
)
