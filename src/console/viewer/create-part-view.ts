import { WebGLRenderer } from 'three';
import type { Vec3 } from '../../geometry/vector.ts';
import { unpackFrame } from '../../inspection/picture/frame.ts';
import { element } from './drawing.ts';
import { type Label, Labels } from './labels.ts';
import { Orbit } from './orbit.ts';
import type { Layer, PartView, Viewpoint } from './part-view.ts';
import { Stage } from './stage.ts';
import './part-view.css';

/** A press that moves further is a drag. */
const CLICK_PIXELS = 6;
const MOST_PIXEL_RATIO = 2;
const NO_WEBGL = 'This browser has no WebGL 2, so it cannot show the 3D view. All else works without it.';

/** In a browser without WebGL, the view says so and does nothing else. */
export function createPartView(host: HTMLElement): PartView {
  const view = drawnPartView(host);
  if (view) return view;
  const nothing = (): void => {};
  host.append(element('part-view', element('view-notice', NO_WEBGL)));
  return {
    apply: nothing,
    showLayers: nothing,
    placeTool: nothing,
    mark: nothing,
    lookFrom: nothing,
    onPick: nothing,
  };
}

/** Nothing in a browser without WebGL. */
export function drawnPartView(host: HTMLElement): PartView | undefined {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl2', { antialias: true, alpha: true, powerPreference: 'low-power' });
  return context ? new DrawnView(host, new WebGLRenderer({ canvas, context, alpha: true })) : undefined;
}

/** It draws only when something has changed. */
class DrawnView implements PartView {
  private readonly renderer: WebGLRenderer;
  private readonly stage = new Stage();
  private readonly orbit: Orbit;
  private readonly labels = new Labels();
  private readonly legends = element('view-legends');
  private readonly root: HTMLElement;
  private readonly pickListeners: ((point: Vec3) => void)[] = [];
  private marked?: Vec3;
  private picked?: Vec3;
  private request?: number;

  constructor(host: HTMLElement, renderer: WebGLRenderer) {
    const canvas = renderer.domElement;
    this.renderer = renderer;
    this.orbit = new Orbit(canvas, () => this.redraw());
    this.root = element('part-view', canvas, this.labels.element, this.legends);
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', '3D view of the work');
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
    this.listenForClicks(canvas);
    host.append(this.root);
    new ResizeObserver(() => this.resize()).observe(this.root);
  }

  apply(packed: Uint8Array): void {
    const frame = unpackFrame(packed);
    this.stage.apply(frame);
    if (frame.scenery || frame.paths) {
      const { bounds } = this.stage;
      if (bounds) this.orbit.frame(bounds, frame.scenery !== undefined);
      // A finding can be chosen before its scene has come.
      if (frame.scenery && this.marked) this.orbit.centreOn(this.marked);
      this.legends.replaceChildren(...this.stage.legends());
    }
    this.redraw();
  }

  showLayers(layers: ReadonlySet<Layer>): void {
    this.stage.layers = new Set(layers);
    this.legends.replaceChildren(...this.stage.legends());
    this.redraw();
  }

  placeTool(tip: Vec3 | undefined): void {
    if (String(tip) === String(this.stage.tip)) return;
    this.stage.tip = tip;
    this.redraw();
  }

  mark(point: Vec3 | undefined): void {
    this.marked = point;
    if (!point) this.orbit.leaveMark();
    // What has just been clicked is in view, and must not jump away from under the pointer.
    else if (String(point) !== String(this.picked)) this.orbit.centreOn(point);
    this.redraw();
  }

  lookFrom(viewpoint: Viewpoint): void {
    this.orbit.lookFrom(viewpoint);
    this.redraw();
  }

  onPick(listener: (point: Vec3) => void): void {
    this.pickListeners.push(listener);
  }

  private listenForClicks(canvas: HTMLElement): void {
    let press: PointerEvent | undefined;
    canvas.addEventListener('pointerdown', (event) => {
      press = event.isPrimary && event.button === 0 ? event : undefined;
    });
    canvas.addEventListener('pointerup', ({ clientX, clientY }) => {
      if (!press || Math.hypot(clientX - press.clientX, clientY - press.clientY) > CLICK_PIXELS) return;
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const [x, y] = [(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height];
      const point = this.stage.stockAt(x, y, this.orbit);
      this.picked = point;
      if (point) for (const listener of this.pickListeners) listener(point);
    });
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.root;
    if (width === 0 || height === 0) return;
    this.renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, MOST_PIXEL_RATIO));
    this.orbit.resize(width, height);
    this.redraw();
  }

  private redraw(): void {
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      this.draw();
    });
  }

  private draw(): void {
    const { stage, orbit, marked } = this;
    const mark: Label[] = marked ? [{ at: marked, text: '', kind: 'mark' }] : [];
    stage.arrange(orbit.pixel);
    this.renderer.render(stage.scene, orbit.camera);
    this.labels.show([...mark, ...stage.labels(orbit.pixel)], orbit);
  }
}
