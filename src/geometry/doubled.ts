type Numbers = Float64Array | Uint32Array | Int32Array | Uint8Array;

/** A copy with as much room again after it. */
export function doubled<Pool extends Numbers>(pool: Pool): Pool {
  const larger = new (pool.constructor as new (length: number) => Pool)(2 * pool.length);
  larger.set(pool);
  return larger;
}
