import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";

export interface User {
  id: bigint;
  name: string;
  role: "guest" | "admin";
  level: number;
  born?: Date;
  home: URL;
  scores: Map<string, Float32Array>;
  key: { kind: "serial"; value: number } | { kind: "raw"; value: Uint8Array };
  friends: User[];
}

export const User: s.Schema<User> = s.record({
  id: s.u64,
  name: s.string,
  role: s.enumOf(["guest", "admin"]),
  level: s.optional(s.uint, 1),
  born: s.optional(s.date),
  fax: s.retired(s.string),
  home: s.transform(s.string, {
    decode: (text) => new URL(text),
    encode: (url) => url.href,
  }),
  scores: s.map(s.string, s.float32Array),
  key: s.union({ serial: s.int, raw: s.bytes }),
  friends: s.array(s.lazy(() => User)),
});

export const Flags = s.record({
  on: s.bits,
  at: s.optional(s.i64),
  raw: s.bytes,
});
export const flags: s.Infer<typeof Flags> = {
  on: [true],
  raw: new Uint8Array(1),
};
export const raw: s.Schema<Uint8Array> = s.bytes;

// These records stop compiling if a kind is added or removed.
export const STATUS: Record<s.SchemaDecodeError["kind"], number> = {
  "truncated": 400,
  "overflow": 400,
  "unknown-index": 400,
  "limit-exceeded": 413,
  "invalid-utf8": 400,
  "non-canonical": 400,
  "trailing-bytes": 400,
  "invalid-input": 500,
  "type-mismatch": 422,
  "missing-field": 422,
  "invalid-value": 422,
};
export const IS_BUG: Record<s.SchemaEncodeError["kind"], boolean> = {
  "unsupported-type": true,
  "out-of-range": false,
  "invalid-string": false,
  "buffer-too-small": true,
  "invalid-input": true,
  "type-mismatch": true,
  "missing-field": true,
  "invalid-value": false,
  "limit-exceeded": false,
};

export function run(): string {
  const writing: s.EncodeOptions = { maxDepth: 4 };
  const reading: s.DecodeOptions = {
    copy: true,
    invalidUtf8: "replace",
    maxElements: 99,
  };
  const bytes = unwrap(s.encode(User, {
    id: 1n,
    name: "root",
    role: "admin",
    level: 1,
    home: new URL("https://example.com/a"),
    scores: new Map([["x", Float32Array.of(0.5)]]),
    key: { kind: "serial", value: 7 },
    friends: [],
  }, writing));
  const { name, level, home, scores, key } = unwrap(
    s.decode(User, bytes, reading),
  );
  const empty = s.fromVector(User, []);
  const refused = s.toVector(Flags, {
    ...flags,
    on: [false] as const,
    at: 2n ** 63n,
  });
  return [
    [name, level, home.pathname, scores.get("x"), key.value].join(" "),
    empty.ok || `${empty.error.kind} ${empty.error.path.join()}`,
    refused.ok || refused.error.kind,
  ].join("|");
}
