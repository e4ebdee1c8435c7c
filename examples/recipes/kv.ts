// An old worker updates a record in Deno KV, and keeps the field that a newer one stored.
/// <reference lib="deno.unstable" />

import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";

const Old = s.record({ visits: s.uint });
const New = s.extend(Old, { email: s.optional(s.string) });

const kv = await Deno.openKv(":memory:");
const key = ["users", 1];
await kv.set(key, unwrap(s.encode(New, { visits: 1, email: "a@example.com" })));

for (let isStored = false; !isStored;) {
  const entry = await kv.get<Uint8Array>(key);
  const user = unwrap(s.decode(Old, entry.value!));
  const bytes = unwrap(s.encode(Old, { ...user, visits: user.visits + 1 }));
  isStored = (await kv.atomic().check(entry).set(key, bytes).commit()).ok;
}

console.log(unwrap(s.decode(New, (await kv.get<Uint8Array>(key)).value!)));
kv.close();
