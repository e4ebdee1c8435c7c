// All that the service and its clients share.

import * as s from "../../../../src/schema/mod.ts";

export const Item = s.record({
  name: s.string,
  cents: s.refine(s.uint, (cents) => cents <= 1e8, "at most a million"),
  quantity: s.optional(s.refine(s.uint, (count) => count <= 100), 1),
});

export const Order = s.record({
  id: s.u64,
  items: s.array(Item),
  delivery: s.enumOf(["standard", "express"]),
  note: s.optional(s.string),
});

export const Receipt = s.record({
  order: s.u64,
  totalCents: s.uint,
  placed: s.date("compact"),
});

export const placeOrder = { input: Order, output: Receipt };
