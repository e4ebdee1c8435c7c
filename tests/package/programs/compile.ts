import { compile } from "@nir3x/variantvector/compile";
import * as s from "@nir3x/variantvector/schema";

export const Point = compile(
  s.record({ x: s.int("compact"), label: s.optional(s.string) }),
);
export const point: s.Infer<typeof Point> = { x: 1 };
