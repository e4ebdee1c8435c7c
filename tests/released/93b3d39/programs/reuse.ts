import { unwrap } from "@nir3x/variantvector";
import { toJsonSchema } from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";

export const Line = s.record({
  name: s.doc(s.constrain(s.string, { minLength: 1, maxLength: 80 }), "Name."),
  count: s.refine(s.constrain(s.u64, { max: 99 }), (n) => n > 0n, "is zero"),
});
export const Mailed = s.extend(Line, { email: s.optional(s.string) });
export const Patch = s.partial(s.omit(Mailed, ["count"]));
export const Label = s.pick(Line, ["name"]);
export const patch: s.Infer<typeof Patch> = { email: "" };

export type Ring = { next: Ring };
export const Ring = s.graph<Ring>((ref) => s.record({ next: ref }));

export const Open = s.union({ other: s.record({}), line: Line }, {
  unknown: "other",
});

export function run(): string {
  const { issues = [] } = Line["~standard"].validate({ name: "", count: 0n });
  const ring = unwrap(s.fromVector(Ring, [Uint8Array.of(1, 0, 0)]));
  const options: s.DecodeOptions = { keepUnknown: true };
  const kept = unwrap(s.fromVector(Line, ["a", 1, "a@example.com"], options));
  return [
    issues.map(({ path }) => path[0]),
    issues.filter(({ message }) => message.length > 0).length,
    ring.next === ring,
    unwrap(s.decode(Mailed, unwrap(s.encode(Line, { ...kept })))).email,
    /"maxLength":(\d+)/.exec(JSON.stringify(toJsonSchema(Label)))?.[1],
  ].join("|");
}
