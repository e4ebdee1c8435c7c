// Generated Go beside encoding/json and encoding/gob, on single messages.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "../../src/reflect/mod.ts";
import { buildGo } from "../../tests/languages/drivers.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, root } from "../../tests/support/tools.ts";
import { printTable, ratio } from "../harness/measure.ts";
import { recordSets } from "../data/record_sets.ts";

const sets = recordSets.slice(0, 4);

await inScratchFolder((folder) => {
  const description = describe(
    Object.fromEntries(sets.map(({ schema }, i) => [`Set${i}`, schema])),
  );
  const program = buildGo(
    folder,
    description,
    readFileSync(join(root, "bench/peers/go_race.go"), "utf8"),
  );
  writeFileSync(
    join(folder, "records.json"),
    JSON.stringify(sets.map(({ records }) => records)),
  );
  const rows = outputOf(program, [], folder).trim().split("\n").map(
    (line, i) => {
      const [
        allocations,
        encode,
        decode,
        jsonEncode,
        jsonDecode,
        gobEncode,
        gobDecode,
        append,
      ] = line.split(" ").map(Number);
      const against = (own: number, json: number, gob: number) =>
        `${ratio(json / own)} / ${ratio(gob / own)}`;
      return [
        sets[i]!.name,
        against(decode!, jsonDecode!, gobDecode!),
        against(encode!, jsonEncode!, gobEncode!),
        against(append!, jsonEncode!, gobEncode!),
        `${allocations}`,
      ];
    },
  );
  printTable(
    `${
      outputOf("go", ["env", "GOVERSION"]).trim()
    }: relative to encoding/json / encoding/gob`,
    [
      [
        "records",
        "`UnmarshalBinary`",
        "`MarshalBinary`",
        "`AppendBinary`",
        "its allocations",
      ],
      ...rows,
    ],
  );
});
