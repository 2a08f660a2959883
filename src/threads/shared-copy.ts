/** Plain data with its typed arrays in shared memory, so that sending it to another thread copies next to nothing. */
export function sharedCopy<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sharedCopy) as Value;
  if (!ArrayBuffer.isView(value)) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, sharedCopy(item)])) as Value;
  }
  const buffer = new SharedArrayBuffer(value.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  return Reflect.construct(value.constructor, [buffer]);
}
