import * as E from "fp-ts/lib/Either.js";
import type { Point } from "./vectors.js";

interface Tagged<Tag extends string> {
  readonly _tag: Tag;
  /** The cause and the remedy, for a person. */
  readonly message: string;
  /** Where the input is at fault: a key path such as `boundary[0].on`, or a file and line. */
  readonly place?: string;
}

/** Every way in which a stage can fail, with the offending values. */
export type NefemError =
  | (Tagged<"InvalidInput"> & { readonly value: unknown })
  | (Tagged<"InvalidGeometry"> & { readonly position?: Point })
  | (Tagged<"FoldedCell"> & { readonly block: number; readonly cell: Point; readonly position: Point })
  | (Tagged<"TooLarge"> & { readonly bytes: number; readonly limit: number; readonly fitting?: number })
  | (Tagged<"Unbalanced"> & { readonly imbalance: number; readonly share: number })
  | (Tagged<"OutsideSolid"> & { readonly position: Point; readonly distance: number })
  | (Tagged<"NotConverged"> & { readonly iterations: number; readonly residual: number })
  | Tagged<"MachineFailure">;

export type Result<A> = E.Either<NefemError, A>;

export const invalidInput = (place: string, value: unknown, message: string): NefemError => ({
  _tag: "InvalidInput",
  place,
  value,
  message,
});

export const invalidGeometry = (message: string, position?: Point): NefemError => ({
  _tag: "InvalidGeometry",
  message,
  ...(position && { position }),
});

/** A worker or an outside program failed, through no fault of the input. */
export const machineFailure = (message: string): NefemError => ({ _tag: "MachineFailure", message });

/** A `NefemError` in flight, between `raise` and `attempt`. */
export class NefemException extends Error {
  constructor(readonly error: NefemError) {
    super(error.place === undefined ? error.message : `${error.place}: ${error.message}`);
    this.name = "NefemException";
  }
}

/** Leaves a deep loop with a typed error. The stage's `attempt` turns it into a `Left`. */
export function raise(error: NefemError): never {
  throw new NefemException(error);
}

export function attempt<A>(body: () => A): Result<A> {
  try {
    return E.right(body());
  } catch (thrown) {
    if (thrown instanceof NefemException) return E.left(thrown.error);
    throw thrown;
  }
}

/** The value of a `Right`; a `Left` is thrown as a `NefemException`. */
export const orThrow = <A>(result: Result<A>): A => (E.isRight(result) ? result.right : raise(result.left));

export const showNumber = (value: number): string => String(Number(value.toPrecision(4)));
export const showPoint = (point: Point): string => `(${point.map(showNumber).join(", ")})`;
