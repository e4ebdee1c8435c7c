// All that description format 4 adds. description.json describes them.

import * as s from "@nir3x/variantvector/schema";

const Disk = s.record({ path: s.string, full: s.float("bits32") });

export const Forms = s.record({
  bits: s.float("bits"),
  bits32: s.constrain(s.float("bits32"), { min: -0.1 }),
  int: s.optional(s.int("cast"), -1),
  i64: s.i64("cast"),
  seconds: s.date("seconds"),
  milliseconds: s.date("milliseconds"),
  microseconds: s.date("microseconds"),
  nanoseconds: s.date("nanoseconds"),
});

export const Level = s.enumOf({ debug: 10, info: 300 });

export const Body = s.coded("type", {
  ping: [0, s.record({ note: s.optional(s.string) })],
  old: [1, s.retired(s.record({}))],
  disks: [4, s.record({ disks: s.rest(s.array(Disk), { flat: true }) })],
  event: [
    2 ** 40,
    s.record({
      level: Level,
      args: s.counted(s.array(s.variant)),
      line: s.byteString,
    }),
  ],
}, { unknown: "other" });

export const Message = s.record({ version: s.uint, body: s.rest(Body) });

export const Command = s.coded("do", {
  set: ["SET", s.record({ pairs: s.counted(s.dict(s.uint)), crc: s.uint })],
  drop: ["DROP", s.record({ keys: s.rest(s.set(s.string)) })],
});
