// What a payment terminal sends over TCP, and what it takes back.

import * as s from "@nir3x/variantvector/schema";

export const Tip = s.coded("tip", {
  none: [0, s.record({})],
  some: [1, s.record({ cents: s.uint })],
});

export const Sale = s.record({
  amount: s.doc(s.int("cast"), "In cents. A refund is negative."),
  currency: s.string,
  extra: s.inline(Tip),
});

export const Status = s.record({
  celsius: s.int("cast16"),
  settled: s.doc(s.date("nanoseconds"), "The zero time if it never was."),
});

export const Body = s.coded("type", { sale: [2, Sale], status: [5, Status] });

export const Frame = s.record({
  seq: s.uint,
  body: s.inline(Body),
  crc: s.doc(
    s.uint,
    "The CRC-32 of the text SEQ AMOUNT, where a status has the amount 0.",
  ),
});

export const Reply = s.coded("result", {
  accepted: [0, s.record({ seq: s.uint })],
  declined: [1, s.record({ seq: s.uint, reason: s.string })],
  unreadable: [2, s.record({ problem: s.string })],
});
