import { AXES, type Vec3 } from '../../geometry/vector.ts';
import type { Machine } from '../../setup/machine.ts';
import type { Headroom } from './headroom.ts';

/** A way from one cut to the next. Its last corner is over the next. */
export interface Route {
  corners: Vec3[];
  /** From end to end, with the way down at rapid. */
  seconds: number;
}

/**
 * The quickest way up and across at rapid. Many controls do not keep a rapid straight, so one that moves both X
 * and Y goes above the stock and above every fixture near it. Lower down, X and Y move one after the other.
 */
export function rapidRoute(from: Vec3, to: Vec3, headroom: Headroom, machine: Machine): Route {
  const least = Math.max(from[2], to[2]);
  const routeAt = (z: number, places: Vec3[]): Route => {
    const corners = places.map(([x, y]): Vec3 => [x, y, z]);
    const stops = [from, ...corners, to];
    const legs = stops.slice(1).map((stop, index) => rapidSeconds(stops[index], stop, machine));
    return { corners, seconds: legs.reduce((sum, leg) => sum + leg) };
  };
  let best = routeAt(headroom.overRectangle(from, to, least), [from, to]);
  const elbows: Vec3[] = [
    [to[0], from[1], least],
    [from[0], to[1], least],
  ];
  for (const elbow of elbows) {
    let z = least;
    for (const end of [from, to]) {
      if (routeAt(z, [from, elbow, to]).seconds < best.seconds) z = headroom.over(end, elbow, z);
      else z = Infinity;
    }
    const route = z < Infinity ? routeAt(z, [from, elbow, to]) : best;
    if (route.seconds < best.seconds) best = route;
  }
  return best;
}

/** From rest to rest. */
function rapidSeconds(from: Vec3, to: Vec3, { rapidFeed, acceleration }: Machine): number {
  const times = AXES.map((axis) => {
    const [length, speed] = [Math.abs(to[axis] - from[axis]), rapidFeed[axis] / 60];
    const reachesSpeed = length > speed ** 2 / acceleration[axis];
    return reachesSpeed
      ? length / speed + speed / acceleration[axis]
      : 2 * Math.sqrt(length / acceleration[axis]);
  });
  return Math.max(...times);
}
