// What the benchmarks of generated Go and C++ share.

import { spawnSync } from "node:child_process";
import { describe } from "../../src/reflect/mod.ts";
import { outputOf } from "../../tests/support/tools.ts";
import { recordSets } from "../data/record_sets.ts";
import { printTable, ratio } from "./measure.ts";

export const sets = ["5 fields", "100 of 5 fields"].map((wanted) =>
  recordSets.find(({ name }) => name === wanted)!
);

export const description = describe({
  Set0: sets[0]!.schema,
  Set1: sets[1]!.schema,
});

/** proto3, which checks text for UTF-8 as we do. */
export const PROTO = `syntax = "proto3"; option go_package = "race/pb";
  message Set0 { string date = 1; sint32 delay = 2; uint32 distance = 3; string origin = 4; string destination = 5; }
  message Set1 { repeated Set0 items = 1; }`;

export function installFromDebian(...packages: string[]): void {
  if (spawnSync("dpkg", ["-s", ...packages]).status === 0) return;
  const asRoot = Deno.uid() === 0 ? "env" : "sudo";
  outputOf(asRoot, ["apt-get", "update", "-qq"]);
  outputOf(asRoot, ["apt-get", "install", "-y", "-qq", ...packages]);
}

/** Each line has our nanoseconds to encode and to decode, and then each peer's. */
export function printRace(
  title: string,
  peers: string[],
  output: string,
): void {
  printTable(`${title}: encode / decode`, [
    ["records", ...peers.map((peer) => `relative to ${peer}`)],
    ...output.trim().split("\n").map((line, row) => {
      const times = line.trim().split(" ").map(Number);
      return [
        sets[row]!.name,
        ...peers.map((_, i) =>
          [0, 1].map((task) => ratio(times[2 * i + 2 + task]! / times[task]!))
            .join(" / ")
        ),
      ];
    }),
  ]);
}
