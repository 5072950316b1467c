import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { frame } from "./frame.js";
import { POINT_FLOATS, type Model } from "./model.js";
import { paint, paintThrough } from "./paint.js";
import { sectionOf } from "./section.js";
import { outlineOf, surfaceOf } from "./surface.js";

export interface Cut {
  readonly axis: number;
  /** From 0 to 1 across the solid. */
  readonly share: number;
  /** The side that stays: 1 above the plane, −1 below. */
  readonly kept: number;
}

export interface Hit {
  readonly face: number;
  /** x, y, z and u, each from 0 to 1 across its range. */
  readonly shares: readonly number[];
}

const FIELD_OF_VIEW = 18;
/** A cut that lay in a plane of the mesh would be all line. */
const OFF_THE_MESH = 1.3e-4;
const INK = 0x1c2430;

/** The solid on a canvas. It is drawn only when something changes. */
export class View {
  readonly camera = new three.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.02, 60);
  readonly surface: three.Mesh;
  private readonly renderer: three.WebGLRenderer;
  private readonly controls: OrbitControls;
  private readonly scene = new three.Scene();
  private readonly plane = new three.Plane(new three.Vector3(0, 0, 1), 2);
  private readonly material: three.ShaderMaterial;
  private readonly section: three.Mesh;
  private readonly through: three.Mesh;
  private readonly outline: three.LineSegments;
  private hidden: ReadonlySet<number> = new Set();
  private cut: Cut | undefined;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly model: Model,
    private readonly onDraw: (camera: three.Camera) => void,
  ) {
    // The picture is kept, so that it can be printed and saved.
    this.renderer = new three.WebGLRenderer({
      canvas,
      antialias: true,
      alpha: true,
      preserveDrawingBuffer: true,
    });
    this.renderer.localClippingEnabled = true;
    this.material = paint(model.ranges.length > 3, this.plane);
    this.surface = new three.Mesh(surfaceOf(model, this.hidden), this.material);
    this.section = new three.Mesh(new three.BufferGeometry(), this.material);
    const outline = outlineOf(model, this.hidden);
    const lines = (settings: three.LineBasicMaterialParameters): three.LineSegments =>
      new three.LineSegments(outline, new three.LineBasicMaterial({ color: INK, ...settings }));
    const ghost = lines({ transparent: true, opacity: 0.2 });
    this.outline = lines({ clippingPlanes: [this.plane] });
    this.through = new three.Mesh(this.surface.geometry, paintThrough(this.material));
    this.scene.add(this.surface, this.section, this.outline, ghost, this.through);
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { minDistance: 0.1, maxDistance: 50, zoomToCursor: true });
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.resize()).observe(canvas);
    this.resize();
    this.goHome();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
    this.onDraw(this.camera);
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.updateProjectionMatrix();
    this.draw();
  }

  goHome(): void {
    this.controls.target.copy(frame(this.camera, this.surface.geometry));
    this.controls.update();
    this.draw();
  }

  setCut(cut: Cut | undefined): void {
    this.cut = cut;
    this.section.geometry.dispose();
    this.section.visible = cut !== undefined;
    this.plane.constant = 2;
    if (cut) {
      const level =
        this.model.reach[cut.axis] * (2 * cut.share - 1 + (cut.share < 1 ? 1 : -1) * OFF_THE_MESH);
      this.plane.set(new three.Vector3().setComponent(cut.axis, cut.kept), -cut.kept * level);
      this.section.geometry = sectionOf(this.model, cut.axis, level, this.hidden);
    }
    this.draw();
  }

  /** Leaves out some regions. Their outlines stay, faintly. */
  hide(regions: ReadonlySet<number>): void {
    this.hidden = regions;
    this.surface.geometry.dispose();
    this.surface.geometry = this.through.geometry = surfaceOf(this.model, regions);
    this.outline.geometry = outlineOf(this.model, regions);
    this.setCut(this.cut);
  }

  showFrame(frame: number): void {
    this.model.showFrame(frame);
    const { value, point } = this.surface.geometry.attributes;
    for (let n = 0; n < value.count; n++) value.setX(n, this.model.points[POINT_FLOATS * point.getX(n) + 3]);
    value.needsUpdate = true;
    this.setCut(this.cut);
  }

  /** Whether mesh lines are drawn, and the face that is marked. */
  set(setting: "lines" | "chosen", value: number): void {
    this.material.uniforms[setting].value = value;
    this.draw();
  }

  /** What is seen at a pointer's place. */
  pick({ offsetX, offsetY }: MouseEvent): Hit | undefined {
    const { clientWidth, clientHeight } = this.canvas;
    const caster = new three.Raycaster();
    caster.setFromCamera(
      new three.Vector2((2 * offsetX) / clientWidth - 1, 1 - (2 * offsetY) / clientHeight),
      this.camera,
    );
    const hit = caster
      .intersectObjects<three.Mesh>([this.surface, this.section].filter(({ visible }) => visible))
      .find(({ object, point }) => object === this.section || this.plane.distanceToPoint(point) >= 0);
    if (!hit?.face || !hit.barycoord) return undefined;
    const { value, face } = hit.object.geometry.attributes;
    const { a, b, c } = hit.face;
    const place = hit.point.toArray().map((x, axis) => (x / this.model.reach[axis] + 1) / 2);
    const share = hit.barycoord.dot(new three.Vector3(value.getX(a), value.getX(b), value.getX(c)));
    return { face: face.getX(a), shares: [...place, share] };
  }
}
