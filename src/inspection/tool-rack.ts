import { Cutter } from '../cutter/cutter.ts';
import type { Tool } from '../cutter/tool.ts';

/** A setup's tools and their cutters, by the numbers that a program uses. */
export class ToolRack {
  private readonly places: Map<number, { tool: Tool; shape: Cutter }>;

  constructor(tools: readonly Tool[]) {
    const places = tools.map((tool) => ({ tool, shape: Cutter.of(tool) }));
    this.places = new Map(places.map((place) => [place.tool.number, place]));
    // Until a program names a tool, the setup's first is taken to be in the spindle.
    if (places.length > 0 && !this.places.has(0)) this.places.set(0, places[0]);
  }

  tool(number: number): Tool | undefined {
    return this.places.get(number)?.tool;
  }

  shape(number: number): Cutter | undefined {
    return this.places.get(number)?.shape;
  }

  /** The shape of a tool that cuts, which a probe does not. */
  cutter(number: number): Cutter | undefined {
    const place = this.places.get(number);
    return place?.tool.type === 'probe' ? undefined : place?.shape;
  }
}
