import type { Vector } from "../../mod.ts";
import data from "../data/vectors.json" with { type: "json" };
import { fromHex } from "./hex.ts";

interface Case {
  name: string;
  hex: string;
  elements: { uint?: string; string?: string; hex?: string }[];
}

function load({ name, hex, elements }: Case) {
  const vector: Vector = elements.map(({ uint, string, hex }) =>
    uint === undefined ? string ?? fromHex(hex!) : BigInt(uint)
  );
  return { name, bytes: fromHex(hex), vector };
}

export const varints = data.varints.map(({ value, hex }) => ({
  value: BigInt(value),
  bytes: fromHex(hex),
}));
export const valid = data.valid.map(load);
export const nonCanonical = data.nonCanonical.map(load);
export const invalid = data.invalid.map(({ name, hex, error }) => ({
  name,
  bytes: fromHex(hex),
  error: error as { kind: string; offset: number; element?: number },
}));
export const allCases = [...valid, ...nonCanonical, ...invalid];
