import { OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { type Box, boxCentre, boxSize } from '../../geometry/box.ts';
import { length, type Vec3 } from '../../geometry/vector.ts';
import { CORNER_VIEW } from '../../inspection/picture/frame.ts';
import type { Viewpoint } from './part-view.ts';

/** From the work to the eye. Straight down has no bearing, so `top` leans a little to the front. */
const DIRECTIONS: Record<Viewpoint, Vec3> = {
  corner: CORNER_VIEW,
  top: [0, -1e-4, 1],
  front: [0, -1, 0],
  right: [1, 0, 0],
};
/** Of the view that the work fills. */
const FILL = 0.74;
/** The eye is so many of the work's diagonals away, and at least so many mm, so that nothing lies behind it. */
const EYE = { diagonals: 4, least: 600 };
/** A place that is pointed out is seen at least this much larger than the whole. */
const MARK_ZOOM = 1.8;

/** A camera without perspective, with Z up, that mouse and touch turn, pan and zoom. */
export class Orbit {
  readonly camera = new OrthographicCamera();
  private readonly controls: OrbitControls;
  private bounds: Box = { min: [0, 0, -10], max: [100, 100, 0] };
  private width = 1;
  private height = 1;
  /** Until the user moves the camera, it keeps the work in view. */
  private viewpoint: Viewpoint | undefined = 'corner';

  /** It has left the viewpoint for a place that is pointed out. */
  private isOnMark = false;

  constructor(canvas: HTMLElement, onChange: () => void) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.minZoom = 0.1;
    this.controls.maxZoom = 300;
    let isHandled = false;
    this.controls.addEventListener('start', () => {
      isHandled = true;
    });
    this.controls.addEventListener('end', () => {
      isHandled = false;
    });
    this.controls.addEventListener('change', () => {
      if (isHandled) this.viewpoint = undefined;
      onChange();
    });
  }

  /** The width of one on the screen, mm. */
  get pixel(): number {
    return (2 * this.camera.top) / this.camera.zoom / this.height;
  }

  resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    if (this.viewpoint && !this.isOnMark) this.lookFrom(this.viewpoint);
    else this.setHalfHeight(this.camera.top);
  }

  /** Takes what is to be kept in view. */
  frame(bounds: Box, isNewWork: boolean): void {
    this.bounds = bounds;
    const viewpoint = isNewWork ? 'corner' : this.viewpoint;
    if (viewpoint) this.lookFrom(viewpoint);
  }

  lookFrom(viewpoint: Viewpoint): void {
    const { camera, controls } = this;
    const size = boxSize(this.bounds);
    const distance = Math.max(EYE.diagonals * length(size), EYE.least);
    this.viewpoint = viewpoint;
    this.isOnMark = false;
    controls.target.set(...boxCentre(this.bounds));
    camera.position
      .set(...DIRECTIONS[viewpoint])
      .setLength(distance)
      .add(controls.target);
    camera.far = 2 * distance;
    camera.zoom = 1;
    controls.update();
    camera.updateMatrixWorld();
    const [across, upwards] = [0, 1].map((column) => {
      const side = new Vector3().setFromMatrixColumn(camera.matrixWorld, column).toArray();
      return size.reduce((sum, extent, axis) => sum + extent * Math.abs(side[axis]), 0);
    });
    this.setHalfHeight(Math.max(upwards, (across * this.height) / this.width, 1) / FILL / 2);
  }

  centreOn(point: Vec3): void {
    const { camera, controls } = this;
    const shift = new Vector3(...point).sub(controls.target);
    this.isOnMark = true;
    controls.target.add(shift);
    camera.position.add(shift);
    camera.zoom = Math.max(camera.zoom, MARK_ZOOM);
    camera.updateProjectionMatrix();
    controls.update();
  }

  /** Goes back to the whole work, unless the user has moved the camera. */
  leaveMark(): void {
    if (this.viewpoint && this.isOnMark) this.lookFrom(this.viewpoint);
  }

  /** In pixels from the top left corner. Absent outside the view. */
  onScreen(point: Vec3): [number, number] | undefined {
    const { x, y } = new Vector3(...point).project(this.camera);
    if (Math.abs(x) > 1 || Math.abs(y) > 1) return undefined;
    return [((1 + x) * this.width) / 2, ((1 - y) * this.height) / 2];
  }

  private setHalfHeight(top: number): void {
    const right = (top * this.width) / this.height;
    Object.assign(this.camera, { top, bottom: -top, right, left: -right }).updateProjectionMatrix();
  }
}
