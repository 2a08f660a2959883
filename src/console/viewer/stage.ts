import { Group, Raycaster, Scene, Vector2 } from 'three';
import { type Box, boundsOf } from '../../geometry/box.ts';
import { scale, type Vec3 } from '../../geometry/vector.ts';
import type { Frame, Moment, Paths, Scenery } from '../../inspection/picture/frame.ts';
import { empty } from './drawing.ts';
import type { Label } from './labels.ts';
import { deviationLegend, pathLegend } from './legends.ts';
import type { Orbit } from './orbit.ts';
import type { Layer } from './part-view.ts';
import { PathLines } from './path-lines.ts';
import { AXIS_ARROWS, axisObjects, designObjects, fixtureObjects, toolObject } from './props.ts';
import { StockTiles } from './stock-tiles.ts';

const AXIS_PIXELS = 44;
/** Stands for the tool of a program that has no setup, in pixels. */
const POINTER = toolOutline(8, 40);

/** All that is drawn, and which of it is shown. */
export class Stage {
  readonly scene = new Scene();
  layers: ReadonlySet<Layer> = new Set<Layer>(['stock', 'fixtures', 'tool', 'cuts', 'rapids']);
  /** Where the machine has the tool. */
  tip?: Vec3;
  private scenery?: Scenery;
  private paths?: Paths;
  private moment?: Moment;
  private readonly stock = new StockTiles();
  private readonly lines = new PathLines();
  private readonly fixtures = new Group();
  private readonly design = new Group();
  private readonly ghost = new Group();
  private readonly tools = new Group();
  private readonly axes = new Group().add(...axisObjects());

  constructor() {
    const { stock, lines, fixtures, design, ghost, tools, axes } = this;
    this.scene.add(stock.group, lines.cuts, lines.rapids, fixtures, design, ghost, tools, axes);
  }

  /** Of the work, if there is any. */
  get bounds(): Box | undefined {
    const { blank, design } = this.scenery ?? {};
    return blank ?? (design ? boundsOf(design.vertices) : this.paths?.bounds);
  }

  apply({ scenery, paths, tiles, moment }: Frame): void {
    if (scenery) this.setScenery(scenery);
    if (scenery || paths) {
      this.paths = paths;
      this.lines.reset(paths);
    }
    for (const tile of tiles) this.stock.replace(tile);
    this.moment = moment;
  }

  /** Makes ready for drawing. `pixel` is the width of one, mm. */
  arrange(pixel: number): void {
    const { layers, showsStock, scenery } = this;
    const isAlone = scenery?.blank === undefined;
    this.stock.group.visible = showsStock;
    this.stock.showDeviation(this.mappedTolerance !== undefined);
    this.design.visible = isAlone || (layers.has('design') && !showsStock);
    this.ghost.visible = layers.has('design') && showsStock;
    this.fixtures.visible = layers.has('fixtures');
    this.lines.cuts.visible = layers.has('cuts');
    this.lines.rapids.visible = layers.has('rapids');
    this.lines.prepare(this.moment?.seconds ?? 0, pixel, showsStock);
    this.axes.visible = this.bounds !== undefined;
    this.axes.scale.setScalar(AXIS_PIXELS * pixel);
    this.arrangeTool(pixel);
  }

  labels(pixel: number): Label[] {
    if (!this.axes.visible) return [];
    const reach = 1.2 * AXIS_PIXELS * pixel;
    const features = this.layers.has('features') ? (this.scenery?.features ?? []) : [];
    return [
      ...AXIS_ARROWS.map(
        ({ name, direction }): Label => ({ at: scale(direction, reach), text: name, kind: 'axis' }),
      ),
      ...features.map(({ at, label }): Label => ({ at, text: label, kind: 'feature' })),
    ];
  }

  legends(): HTMLElement[] {
    const { layers, paths, mappedTolerance } = this;
    const showsPaths = paths?.bounds && (layers.has('cuts') || layers.has('rapids'));
    return [
      ...(showsPaths ? [pathLegend(paths, layers, this.moment !== undefined)] : []),
      ...(mappedTolerance === undefined ? [] : [deviationLegend(mappedTolerance)]),
    ];
  }

  /** The point of the stock at a place in the view, which runs from -1 to 1 each way. */
  stockAt(x: number, y: number, { camera }: Orbit): Vec3 | undefined {
    if (!this.showsStock) return undefined;
    const caster = new Raycaster();
    camera.updateMatrixWorld();
    this.stock.group.updateMatrixWorld();
    caster.setFromCamera(new Vector2(x, y), camera);
    return caster.intersectObject(this.stock.group).at(0)?.point.toArray();
  }

  private get showsStock(): boolean {
    return this.scenery?.blank !== undefined && (this.layers.has('stock') || this.layers.has('deviation'));
  }

  private get mappedTolerance(): number | undefined {
    return this.layers.has('deviation') ? this.scenery?.tolerance : undefined;
  }

  private setScenery(scenery: Scenery): void {
    const { solid = [], ghost = [] } = scenery.design ? designObjects(scenery.design) : {};
    const tools = scenery.tools.length > 0 ? scenery.tools : [POINTER];
    const contents = [
      [this.fixtures, fixtureObjects(scenery)],
      [this.design, solid],
      [this.ghost, ghost],
      [this.tools, tools.map(toolObject)],
    ] as const;
    for (const [group, objects] of contents) {
      empty(group);
      for (const object of objects) group.add(object);
    }
    this.scenery = scenery;
    this.stock.reset(scenery.blank);
  }

  private arrangeTool(pixel: number): void {
    const { tools, moment } = this;
    const listed = this.scenery?.tools ?? [];
    const tip = this.tip ?? moment?.tip;
    // Until a program names a tool, the setup's first is taken to be in the spindle.
    const shown =
      listed.length > 0 && moment?.tool ? listed.findIndex(({ number }) => number === moment.tool) : 0;
    for (const [index, tool] of tools.children.entries()) tool.visible = index === shown;
    tools.visible = this.layers.has('tool') && tip !== undefined;
    tools.scale.setScalar(listed.length > 0 ? 1 : pixel);
    if (tip) tools.position.set(...tip);
  }
}

function toolOutline(radius: number, height: number): Scenery['tools'][number] {
  return {
    number: 0,
    parts: [
      {
        name: 'cutter',
        outline: [
          [0, 0],
          [radius, height],
          [0, height],
        ],
      },
    ],
  };
}
