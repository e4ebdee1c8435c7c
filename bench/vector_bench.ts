// `pack` and `unpack`, for `deno bench`. It needs nothing installed.

import { pack, type Packable, unpack, unwrap } from "../mod.ts";
import { below, randomBytes, times, uint64OfWidth } from "./data/random.ts";

const word = () =>
  String.fromCharCode(...times(4 + below(20), () => 97 + below(26)));

const VECTORS: Record<string, Packable> = {
  "3 elements": [1n, "Hello", Uint8Array.of(1, 2, 3)],
  "1,000 mixed elements": times(
    1000,
    (i) => i % 3 === 0 ? below(1e6) : i % 3 === 1 ? word() : randomBytes(16),
  ),
  "1,000 small integers": times(1000, () => below(100)),
  "1,000 64-bit ids": times(1000, () => uint64OfWidth(9)),
  "1,000 words": times(1000, word),
  "32 blobs of 1 KiB": times(32, () => randomBytes(1024)),
};

for (const [group, vector] of Object.entries(VECTORS)) {
  const bytes = unwrap(pack(vector));
  Deno.bench(`pack ${group}`, { group }, () => void unwrap(pack(vector)));
  Deno.bench(`unpack ${group}`, { group }, () => void unwrap(unpack(bytes)));
}
