import { NO_UNKNOWN } from "../basis/index.js";
import type { RecordList } from "../hybrid-mesh/index.js";
import type { Address, Machine } from "../numerics/index.js";

/**
 * The unknowns that a stencil alone does not serve: those on block boundaries, which stand in several slots or
 * may be prescribed, and those with a sparse row. A group is one such unknown with its slots; the first leads.
 */
export interface Groups {
  readonly count: number;
  /** Each slot's group or `NO_GROUP`; the groups' slots as sparse rows; leaders; flags. */
  readonly ofSlot: Address;
  readonly start: Address;
  readonly slots: Address;
  readonly leaders: Address;
  readonly fixed: Address;
}

export const NO_GROUP = -1;
const WANTED = -2;

/** `fixed` has an entry for each unknown on the blocks' boundaries; `sparseSlots` lists the slots with sparse rows. */
export function makeGroups(
  machine: Machine,
  unknowns: Readonly<Int32Array>,
  fixed: Readonly<Uint8Array>,
  sparseSlots: RecordList,
): Groups {
  const ofSlot = machine.allocate(4 * unknowns.length);
  const groupOf = machine.i32(ofSlot, unknowns.length).fill(NO_GROUP);
  const listed = machine.i32(sparseSlots.address, sparseSlots.count);
  for (let n = 0; n < listed.length; n++) groupOf[listed[n]] = WANTED;

  const ofUnknown = new Int32Array(fixed.length).fill(NO_GROUP);
  const members: number[] = [];
  const leaders: number[] = [];
  for (let slot = 0; slot < unknowns.length; slot++) {
    const unknown = unknowns[slot];
    if (unknown >= fixed.length) {
      if (groupOf[slot] !== WANTED) continue;
      groupOf[slot] = leaders.push(slot) - 1;
    } else {
      if (unknown === NO_UNKNOWN) continue;
      if (ofUnknown[unknown] === NO_GROUP) ofUnknown[unknown] = leaders.push(slot) - 1;
      groupOf[slot] = ofUnknown[unknown];
    }
    members.push(slot);
  }

  const start = new Int32Array(leaders.length + 1);
  for (let n = 0; n < members.length; n++) start[groupOf[members[n]] + 1]++;
  const flags = new Int32Array(leaders.length);
  for (let group = 0; group < leaders.length; group++) {
    start[group + 1] += start[group];
    if (unknowns[leaders[group]] < fixed.length) flags[group] = fixed[unknowns[leaders[group]]];
  }
  const slots = new Int32Array(members.length);
  const next = start.slice();
  for (let n = 0; n < members.length; n++) slots[next[groupOf[members[n]]]++] = members[n];
  return {
    count: leaders.length,
    ofSlot,
    start: machine.upload(start),
    slots: machine.upload(slots),
    leaders: machine.table(leaders),
    fixed: machine.upload(flags),
  };
}
