import { InvalidArgumentError, Option, type Command } from "commander";
import type { SolidChoice } from "../formats/pick-solids.js";
import { UNITS } from "../problem/geometry.js";
import { positiveNumber, wholeNumber } from "./options.js";

/** A name may hold a comma, so only numbers can be listed in one flag. */
function solidChoice(text: string, earlier?: SolidChoice): SolidChoice {
  if (text.trim() === "") throw new InvalidArgumentError("Give all, a number or a name.");
  const given = /^[-\d.,\s]+$/.test(text) && !/\d-/.test(text) ? text.split(",").map(wholeNumber) : [text];
  const all = [...[earlier ?? []].flat(), ...given];
  return all.length === 1 ? all[0] : all;
}

/** The flags for what stands beside `file` in a problem. */
export const withGeometryOptions = (command: Command, unit: string = "mm"): Command =>
  command
    .optionsGroup("For any geometry file:")
    .option("--scale <factor>", "multiply its coordinates, as 0.001 does from mm to m", positiveNumber)
    .option("--solid <which>", "all, a number from 1, or a name; may be repeated", solidChoice)
    .optionsGroup("For a CAD file:")
    .addOption(new Option("--unit <unit>", `the unit of x, y and z (default: ${unit})`).choices(UNITS))
    .option(
      "--tolerance <share>",
      "the greatest distance from the surfaces, over the part's diagonal",
      positiveNumber,
    )
    .option("--size <length>", "the size of the coarse cells", positiveNumber);
