// All that description format 3 holds. description.json describes them.

import * as s from "@nir3x/variantvector/schema";
import { service } from "@nir3x/variantvector/service";

export interface Ring {
  name: string;
  next: Ring;
}

const Ring = s.graph<Ring>((ref) => s.record({ name: s.string, next: ref }));
const Role = s.enumOf(["guest", "admin"]);
const User = s.record({ name: s.string, role: s.optional(Role, "guest") });

const rings = service({
  turn: { input: Ring, output: Ring, maxBytes: 32, maxElements: 9 },
  watch: { method: "GET", input: s.uint, stream: s.string },
  count: { guard: null, method: "GET", output: s.uint },
}, { guard: "user", errors: { full: { status: 409, data: s.uint } } });

const club = service({
  ping: { maxElements: Infinity },
  me: { guard: "user", method: "GET", doc: "Who calls.", output: User },
  rings,
}, { errors: { unauthorized: { status: 401 } } });

export const subjects = { Ring, Role, User, club };
