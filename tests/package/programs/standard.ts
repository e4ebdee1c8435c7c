// Programs hand schemas to libraries that want the input to fit a type of their own,
// as form libraries do. So the Standard Schema input stays `Infer`, and is not `InputOf`.

import * as s from "@nir3x/variantvector/schema";
import type { StandardSchemaV1 } from "@standard-schema/spec";

const Job = s.record({
  tags: s.array(s.string),
  retries: s.optional(s.uint, 7),
});
type Job = s.Infer<typeof Job>;

export const validator: StandardSchemaV1<Job, unknown> = Job;
export const asStandard = <T>(schema: s.Schema<T>): StandardSchemaV1<T> =>
  schema;

declare const loose: StandardSchemaV1<s.InputOf<typeof Job>, Job>;
// @ts-expect-error: this is what the first of those would become.
export const broken: StandardSchemaV1<Job, unknown> = loose;
