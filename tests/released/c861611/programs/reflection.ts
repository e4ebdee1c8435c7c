import { unwrap } from "@nir3x/variantvector";
import {
  type Change,
  compare,
  describe,
  type Description,
  type DescriptionError,
  fromDescription,
  fromJson,
  type Json,
  type JsonError,
  toJson,
} from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";

/** What a library that takes any Standard Schema declares. */
interface Standard<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly version: 1;
    readonly types?:
      | { readonly input: Input; readonly output: Output }
      | undefined;
  };
}

export const Shape = s.tagged("type", {
  dot: s.record({}),
  line: s.record({ ends: s.tuple([s.int, s.int]), label: s.nullable(s.uuid) }),
});
export const frozen: s.DeepReadonly<s.Infer<typeof Shape>> = {
  type: "line",
  ends: [1, -1],
  label: null,
};
export const widened: s.Schema<{ a: number }> = s.record({
  a: s.optional(s.uint, 7),
});
export const narrowed: s.Schema<unknown, never>[] = [Shape, s.dict(s.json)];
export const asStandard: Standard<{ name: string }> = s.record({
  name: s.string,
});
export const standardOf = <T>(schema: s.Schema<T>): Standard<unknown, T> =>
  schema;

export function run(): string {
  const before: Description = describe({ Shape });
  const changes: Change[] = compare(before, describe({}));
  const rebuilt: Record<string, s.Schema<unknown>> = unwrap(
    fromDescription(before),
  );
  const json: Json = unwrap(toJson(rebuilt.Shape!, frozen));
  const [unread, misfit] = [
    fromDescription({ version: 99 }),
    fromJson(Shape, { type: "line" }),
  ];
  const errors: (DescriptionError | JsonError)[] = unread.ok || misfit.ok
    ? []
    : [unread.error, misfit.error];
  const verdict = widened["~standard"].validate({});
  return [
    changes[0]?.severity,
    JSON.stringify(json),
    errors.map(({ kind }) => kind),
    !verdict.issues && verdict.value.a,
  ].join("|");
}
