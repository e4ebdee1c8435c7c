// Values of the kinds for existing senders, and of the examples. mapping.json has the bytes and the JSON form of each.

import type { Schema } from "@nir3x/variantvector/schema";
import * as agent from "../../../examples/agent/messages.ts";
import * as shop from "../../../examples/shop/shop.ts";
import { Command, Forms, Message } from "./schemas.ts";

const at = new Date("2024-05-01T12:00:00Z");
const before1970 = new Date(-1000);
const id = "123e4567-e89b-12d3-a456-426614174000";
const product = { id: 300, name: "Thé", cents: 450, stock: 0, note: null };
const fromAgent = (body: object) =>
  [agent.Message, { version: 1, body }] as const;

// deno-fmt-ignore
export const VALUES: Record<string, readonly [Schema<unknown, never>, unknown]> = {
  forms: [Forms, { bits: 21.5, bits32: 0.5, int: -310, i64: -(2n ** 63n), seconds: at, milliseconds: before1970, microseconds: at, nanoseconds: before1970 }],
  droppedMark: [Message, { version: 1, body: { type: "ping" } }],
  flat: [Message, { version: 1, body: { type: "disks", disks: [{ path: "/", full: 0.25 }, { path: "/var", full: 1 }] } }],
  counted: [Message, { version: 1, body: { type: "event", level: "info", args: [7n, "a", Uint8Array.of(1)], line: Uint8Array.of(0xff) } }],
  unknownCode: [Message, { version: 2, body: { type: "other", code: 9, elements: [2n ** 64n - 1n, "b"] } }],
  textCode: [Command, { do: "set", pairs: { a: 1, b: 2 }, crc: 99 }],
  restOfSet: [Command, { do: "drop", keys: new Set(["a", "b"]) }],

  "shop Product": [shop.Product, product],
  "shop ProductChange": [shop.ProductChange, { id: 300, patch: { cents: 5, note: null } }],
  "shop Paging": [shop.Paging, { after: 2, limit: 20 }],
  "shop ProductPage": [shop.ProductPage, { products: [product], next: 300 }],
  "shop Order": [shop.Order, { product: 300, quantity: 2 }],
  "shop Receipt": [shop.Receipt, { id, totalCents: 900, placed: at }],
  "shop OrderEvent": [shop.OrderEvent, { stage: "shipped", at }],
  "shop OrderEvent of the name for unknown ones": [shop.OrderEvent, { stage: "other", at: before1970 }],
  "shop Credentials": [shop.Credentials, { name: "owner", password: "tea" }],
  "agent login": fromAgent({ type: "login", name: "roof", token: Uint8Array.of(1, 2) }),
  "agent metrics": fromAgent({ type: "metrics", at, values: { cpu: 0.93 } }),
  "agent clock": fromAgent({ type: "clock", drift: -310, at }),
  "agent disks": fromAgent({ type: "disks", disks: [{ path: "/", full: 0.5 }] }),
  "agent event": fromAgent({ type: "event", level: "debug", args: ["a"], crc: 7 }),
  "agent log": fromAgent({ type: "log", line: Uint8Array.of(0xc0) }),
  "agent sleep": [agent.Command, { do: "sleep", ms: 5000 }],
  "agent moveClock": [agent.Command, { do: "moveClock", by: -310, from: at }],
};
