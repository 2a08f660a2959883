import type { Vec3 } from '../../geometry/vector.ts';

export type Layer = 'stock' | 'deviation' | 'design' | 'fixtures' | 'tool' | 'cuts' | 'rapids' | 'features';

export type Viewpoint = 'corner' | 'top' | 'front' | 'right';

/** The 3D view in a browser, with its legends. It fills the element that it is given. */
export interface PartView {
  /** Takes a frame of a `Scene`. */
  apply(frame: Uint8Array): void;
  showLayers(layers: ReadonlySet<Layer>): void;
  /** Where the machine has the tip. Without it, the tool stands at the scene's own place. */
  placeTool(tip: Vec3 | undefined): void;
  /** Points a place out and brings it into view, or takes the mark away. */
  mark(point: Vec3 | undefined): void;
  lookFrom(viewpoint: Viewpoint): void;
  /** Tells of a click or a tap on the stock. */
  onPick(listener: (point: Vec3) => void): void;
}
