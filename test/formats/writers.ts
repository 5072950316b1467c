import type { Nurbs } from "../../stages/geometry/index.js";
import { controlAt } from "../../stages/geometry/nurbs/net.js";
import { product, range } from "../../stages/numerics/index.js";
import { inputOf } from "../geometry/surfaces.js";

/** The control points, running fastest through the first of these axes. */
function listed(nurbs: Nurbs, order = [0, 1, 2]) {
  const { shape } = nurbs.weights;
  const stride = (axis) => product(order.slice(0, order.indexOf(axis)).map((earlier) => shape[earlier]));
  return range(product(shape)).map((at) =>
    controlAt(
      nurbs,
      shape.map((count, axis) => Math.floor(at / stride(axis)) % count),
    ),
  );
}

export function geopdesText(parts: Nurbs[], show: (value: number) => string = String) {
  const row = (values) => values.map(show).join(" ");
  const records = parts.flatMap((nurbs, i) => [
    `PATCH ${i + 1}`,
    nurbs.spaces.map(({ degree }) => degree).join(" "),
    nurbs.weights.shape.join(" "),
    ...nurbs.spaces.map(({ knots }) => row(knots)),
    ...range(3).map((c) => row(listed(nurbs).map(({ point, weight }) => weight * point[c]))),
    row(listed(nurbs).map(({ weight }) => weight)),
  ]);
  return ["# nurbs mesh v.2.1", `${parts[0].spaces.length} 3 ${parts.length} 0 0`, ...records, ""].join("\n");
}

export function gismoText(parts: Nurbs[], show: (value: number) => string = String) {
  const row = (values) => values.map(show).join(" ");
  const records = parts.flatMap((nurbs, id) => [
    `<Geometry type="TensorNurbs${nurbs.spaces.length}" id="${id}"><Basis><Basis>`,
    ...nurbs.spaces.map(
      ({ degree, knots }) =>
        `<Basis type="BSplineBasis"><KnotVector degree="${degree}">${row(knots)}</KnotVector></Basis>`,
    ),
    `</Basis><weights>${row(listed(nurbs).map(({ weight }) => weight))}</weights></Basis>`,
    '<coefs geoDim="3">',
    ...listed(nurbs).map(({ point }) => row(point)),
    "</coefs></Geometry>",
  ]);
  return ['<?xml version="1.0" encoding="UTF-8"?>', "<xml>", ...records, "</xml>", ""].join("\n");
}

export function nurbsPythonData(parts: Nurbs[]) {
  const data = parts.map((nurbs) => ({
    ...Object.fromEntries(
      nurbs.spaces.flatMap(({ degree, knots }, axis) =>
        Object.entries({ degree, knotvector: knots, size: nurbs.weights.shape[axis] }).map(([key, value]) => [
          `${key}_${"uvw"[axis]}`,
          value,
        ]),
      ),
    ),
    control_points: {
      points: listed(nurbs, [1, 0, 2]).map(({ point }) => point),
      weights: listed(nurbs, [1, 0, 2]).map(({ weight }) => weight),
    },
  }));
  return { shape: { type: parts[0].spaces.length === 3 ? "volume" : "surface", count: parts.length, data } };
}

export const nurbsPythonText = (parts: Nurbs[]) => JSON.stringify(nurbsPythonData(parts), null, 1);
export const patchesText = (parts: Nurbs[]) => JSON.stringify({ patches: parts.map(inputOf) }, null, 1);
