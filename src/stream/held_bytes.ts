import { join } from "../core/bytes.ts";

/** Copies of chunks. Small ones are joined as they come, since each would cost a hundred times its size. */
export class HeldBytes {
  readonly #chunks: Uint8Array[] = [];

  add(bytes: Uint8Array): void {
    const chunks = this.#chunks;
    let first = chunks.length;
    for (
      let joined = bytes.length;
      first > 0 && chunks[first - 1]!.length <= joined;
    ) joined += chunks[--first]!.length;
    chunks.push(join([...chunks.splice(first), bytes]));
  }

  /** All that is held, which is then forgotten. */
  take(): Uint8Array {
    return this.#chunks.length === 1
      ? this.#chunks.pop()!
      : join(this.#chunks.splice(0));
  }
}
