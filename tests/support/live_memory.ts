import process from "node:process";

/** Bytes in use on the heap and in buffers. Needs V8's --expose-gc. */
export function liveMemory(): number {
  const { gc } = globalThis as unknown as { gc(): void };
  // Buffers are freed by the collection after the one that finds them dead.
  gc();
  gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
