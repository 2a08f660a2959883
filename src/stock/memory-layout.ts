/** Arrays start on separate lines of the processor's cache. */
const ALIGNMENT = 64;

type ArrayType<View> = {
  new (buffer: SharedArrayBuffer, byteOffset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
};

/** Gives out one array after another in a kernel's memory. Without a buffer it only adds up their sizes. */
export class MemoryLayout {
  bytes = 0;
  private readonly buffer?: SharedArrayBuffer;

  constructor(buffer?: SharedArrayBuffer) {
    this.buffer = buffer;
  }

  next<View>(Type: ArrayType<View>, length: number): View {
    const start = this.bytes;
    this.bytes += ALIGNMENT * Math.ceil((length * Type.BYTES_PER_ELEMENT) / ALIGNMENT);
    return this.buffer ? new Type(this.buffer, start, length) : new Type(new SharedArrayBuffer(0), 0, 0);
  }
}
