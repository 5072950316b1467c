import * as t from "io-ts";
import type { TimeSpan } from "../../../stages/drivers/index.js";
import type { Coefficient, Parameters } from "../../../stages/fields/index.js";
import { codec, described, oneOf, type Codec } from "./codec.js";
import { listOf, mappingOf } from "./collections.js";
import { coefficient } from "./equation.js";
import { COUNTING, FRACTION, POSITIVE, quantity, type Range } from "./scalars.js";

const MOMENT: Range = {
  expected: "a time, 0 or more",
  schema: { type: "number", minimum: 0 },
  holds: (value) => value >= 0 && value < Infinity,
};

export function timeCodec(parameters: Parameters): Codec<TimeSpan> {
  const count = quantity(parameters, {
    ...COUNTING,
    expected: "a number of outputs, or a list of times as in [0.5, 2]",
  });
  const times = listOf(quantity(parameters, MOMENT), "a list of times", 1);
  const field = coefficient({ parameters, t: true });
  const initial = codec<Coefficient>(field.schema, (value, context) =>
    value === "exact" ? t.success(value) : field.type.validate(value, context),
  );
  return mappingOf(
    { end: described("The time at which to stop. The start is t = 0.", quantity(parameters, POSITIVE)) },
    {
      initial: described(
        "u at the start. The default is the exact solution if there is one, and else 0.",
        initial,
      ),
      outputs: described(
        "So many even times up to the end, or a list of times. The default is 10.",
        oneOf<TimeSpan["outputs"]>([count, times], (value) => (Array.isArray(value) ? times : count)),
      ),
      tolerance: described(
        "On the error of the stepping, over the range of u. The default is 1e-4.",
        quantity(parameters, FRACTION),
      ),
    },
  );
}
