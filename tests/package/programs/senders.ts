import type {
  DecodeError,
  TruncatedError,
  Variant,
} from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";

const Item = s.record({ key: s.byteString, at: s.date("seconds") });

export const Body = s.coded("type", {
  event: [
    7,
    s.record({
      level: s.enumOf({ debug: 10, info: 20 }),
      args: s.counted(s.array(s.variant)),
    }),
  ],
  list: [
    2,
    s.refine(
      s.record({ items: s.rest(s.array(Item), { flat: true }) }),
      ({ items }) => items.length > 0,
    ),
  ],
  gone: [3, s.retired(s.record({}))],
}, { unknown: "other" });

export const Message = s.record({
  drift: s.i64("cast"),
  body: s.rest(Body),
});

export function partOf(
  { body }: s.Infer<typeof Message>,
): Variant[] | Date | number | undefined {
  switch (body.type) {
    case "event":
      return body.level === "info" ? body.args : undefined;
    case "list":
      return body.items[0]?.at;
    case "other":
      return body.code;
    default:
      return body satisfies never;
  }
}

export const bytes = s.encode(Message, {
  drift: -1n,
  body: { type: "event", level: "debug", args: [1, "x"] },
});

// @ts-expect-error: a retired case cannot be written.
s.encode(Body, { type: "gone" });

export const asTruncated = (error: DecodeError): TruncatedError | undefined =>
  error.kind === "truncated" ? error : undefined;
