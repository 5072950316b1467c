import { Vector3, type Camera } from "three";
import { inRange } from "../scene.js";
import type { Model } from "./model.js";
import { outerSpread } from "./surface.js";
import { NO_FACE } from "./triangles.js";
import type { View } from "./view.js";

export const element = <E extends Element = HTMLElement>(id: string): E =>
  document.querySelector<E>(`#${id}`)!;

const AXES = ["x", "y", "z"];
/** In pixels. A press that moves further turns the solid, and is no click. */
const CLICK_SLACK = 4;
/** A solution that varies less than this on the outside is first shown cut open. */
const LEAST_SPREAD = 0.16;

function shown({ ranges }: Model, quantity: number, share: number): string {
  const [least, greatest] = ranges[quantity];
  return inRange(least + share * (greatest - least), ranges[quantity]);
}

export function drawAxes({ quaternion }: Camera): void {
  AXES.forEach((name, axis) => {
    const { x, y } = new Vector3().setComponent(axis, 1).applyQuaternion(quaternion.clone().invert());
    const [line, label] = element(`axis-${name}`).children;
    line.setAttribute("d", `M0 0L${24 * x} ${-24 * y}`);
    label.setAttribute("transform", `translate(${33 * x} ${-33 * y})`);
  });
}

export function connectCut(model: Model, view: View): void {
  const choice = element<HTMLSelectElement>("cut-axis");
  const slider = element<HTMLInputElement>("cut-place");
  const flip = element<HTMLButtonElement>("cut-flip");
  let kept = 1;
  const update = (): void => {
    const [axis, share] = [AXES.indexOf(choice.value), slider.valueAsNumber];
    slider.disabled = flip.disabled = axis < 0;
    element("cut-label").textContent = axis < 0 ? "" : `${choice.value} = ${shown(model, axis, share)}`;
    view.setCut(axis < 0 ? undefined : { axis, share, kept });
  };
  const openToCamera = (): void => {
    kept = view.camera.position.toArray()[AXES.indexOf(choice.value)] > 0 ? -1 : 1;
    update();
  };
  choice.addEventListener("change", openToCamera);
  slider.addEventListener("input", update);
  flip.addEventListener("click", () => {
    kept = -kept;
    update();
  });
  choice.value = model.ranges.length > 3 && outerSpread(view.surface.geometry) < LEAST_SPREAD ? "y" : "none";
  openToCamera();
}

/** The value under the pointer. */
export function connectReadout(model: Model, view: View, canvas: HTMLElement): void {
  const readout = element("readout");
  const show = (event: PointerEvent): void => {
    const hit = event.buttons === 0 ? view.pick(event) : undefined;
    readout.hidden = !hit;
    if (!hit) return;
    const [what, where] = readout.children;
    const name = hit.face < 0 ? "inside" : model.faces[hit.face];
    what.textContent = model.ranges.length > 3 ? `u = ${shown(model, 3, hit.shares[3])}` : name;
    where.textContent = `(${AXES.map((_, axis) => shown(model, axis, hit.shares[axis])).join(", ")})`;
    readout.style.left = `${Math.min(event.offsetX + 14, canvas.clientWidth - readout.offsetWidth)}px`;
    readout.style.top = `${Math.min(event.offsetY + 18, canvas.clientHeight - readout.offsetHeight)}px`;
  };
  canvas.addEventListener("pointermove", show);
  canvas.addEventListener("pointerup", show);
  canvas.addEventListener("pointerleave", () => (readout.hidden = true));
}

/** A click on a face, or on its row in the table, marks both and names it. */
export function connectFaces(model: Model, view: View, canvas: HTMLElement): void {
  const rows = [...document.querySelectorAll("#faces tbody tr")];
  const choose = (face: number): void => {
    rows.forEach((row, n) => row.classList.toggle("chosen", n === face));
    element("chosen").hidden = face < 0;
    element("chosen-name").textContent = model.faces[face] ?? "";
    view.set("chosen", face);
  };
  rows.forEach((row, face) =>
    row.addEventListener("click", () => {
      choose(face);
      canvas.scrollIntoView({ behavior: "smooth", block: "nearest" });
    }),
  );
  let pressed = [0, 0];
  canvas.addEventListener("pointerdown", ({ x, y }) => (pressed = [x, y]));
  canvas.addEventListener("click", (event) => {
    if (Math.hypot(event.x - pressed[0], event.y - pressed[1]) <= CLICK_SLACK)
      choose(view.pick(event)?.face ?? NO_FACE);
  });
}

/** Each region's box in the table shows or hides it. */
export function connectRegions(view: View): void {
  const boxes = [...document.querySelectorAll<HTMLInputElement>("#regions input")];
  const update = (): void =>
    view.hide(new Set(boxes.flatMap(({ checked }, region) => (checked ? [] : [region]))));
  for (const box of boxes) box.addEventListener("change", update);
  // A browser may keep the boxes as they were when the page is loaded again.
  if (boxes.some(({ checked }) => !checked)) update();
}

/** The slider of time, and the button that runs through it. */
export function connectTime({ times }: Model, view: View): void {
  if (!times) return;
  const [slider, play] = [element<HTMLInputElement>("time"), element("play")];
  const update = (): void => {
    element("time-label").textContent = `t = ${Number(times[slider.valueAsNumber].toPrecision(6))}`;
    view.showFrame(slider.valueAsNumber);
  };
  let timer: ReturnType<typeof setInterval> | undefined;
  const stop = (): void => {
    clearInterval(timer);
    [timer, play.textContent] = [undefined, "Play"];
  };
  const advance = (): void => {
    slider.valueAsNumber = (slider.valueAsNumber + 1) % times.length;
    update();
    if (slider.valueAsNumber === times.length - 1) stop();
  };
  slider.addEventListener("input", update);
  play.addEventListener("click", () => {
    if (timer !== undefined) return stop();
    [timer, play.textContent] = [setInterval(advance, Math.min(400, 5000 / times.length)), "Stop"];
  });
  update();
}
