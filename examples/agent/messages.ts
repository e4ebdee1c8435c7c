// What the Go agent sends and takes, as it laid that out.

import * as s from "@nir3x/variantvector/schema";

const millis = s.date("milliseconds");
const signed = s.int("cast");
const Disk = s.record({ path: s.string, full: s.float("bits32") });

const Body = s.coded("type", {
  login: [1, s.record({ name: s.string, token: s.bytes })],
  metrics: [
    2,
    s.record({
      at: millis,
      values: s.rest(s.dict(s.float("bits"))),
    }),
  ],
  clock: [3, s.record({ drift: signed, at: s.date("seconds") })],
  disks: [4, s.record({ disks: s.rest(s.array(Disk), { flat: true }) })],
  event: [
    7,
    s.record({
      level: s.enumOf({ debug: 10, info: 20 }),
      args: s.counted(s.array(s.variant)),
      crc: s.uint,
    }),
  ],
  log: [9, s.record({ line: s.byteString })],
});

export const Message = s.record({ version: s.uint, body: s.rest(Body) });

export const Command = s.coded("do", {
  nothing: ["OK", s.record({})],
  sleep: ["SLEEP", s.record({ ms: s.uint, reason: s.optional(s.string) })],
  moveClock: ["CLOCK", s.record({ by: signed, from: millis })],
  clean: ["CLEAN", s.record({ paths: s.rest(s.array(s.string)) })],
});
