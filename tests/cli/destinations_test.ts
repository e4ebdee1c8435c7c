// Where --output writes, and what it keeps of a file.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fs from "node:fs";
import process from "node:process";
import { cli, shell, SHELL_COMMAND } from "../support/cli.ts";
import { inScratchFolder } from "../support/scratch.ts";

const isRoot = process.getuid!() === 0;
const textOf = (file: string) => fs.readFileSync(file, "utf8");

/** Root may write anything, unless it gives that power up. */
const UNPRIVILEGED = `${
  isRoot ? "setpriv --bounding-set=-all " : ""
}${SHELL_COMMAND}`;

describe("--output", () => {
  it("appends to a log behind a name for an open descriptor", () =>
    inScratchFolder(async (folder) => {
      const log = `${folder}/log`;
      fs.writeFileSync(log, "old\n");
      fs.symlinkSync("/dev/stdout", `${folder}/link`);
      for (
        const target of [
          "/dev/stdout >>",
          "/dev/fd/1 >>",
          "/dev/stderr 2>>",
          `${folder}/link >>`,
        ]
      ) {
        await shell(`${SHELL_COMMAND} pack --to hex -o ${target} ${log}`, "[]");
      }
      assertEquals(textOf(log), "old\n00\n00\n00\n00\n");
    }));

  it("refuses a read-only file or folder, and leaves the file", () =>
    inScratchFolder(async (folder) => {
      const file = `${folder}/out`;
      const write = () =>
        shell(`${UNPRIVILEGED} pack --to hex -o ${file}`, "[]");
      fs.writeFileSync(file, "old", { mode: 0o444 });
      assertStringIncludes((await write()).stderr, "permission denied");
      assertEquals(textOf(file), "old");
      fs.chmodSync(file, 0o644);
      fs.chmodSync(folder, 0o555);
      const { status } = await write();
      fs.chmodSync(folder, 0o755);
      assertEquals([status, textOf(file)], [1, "old"]);
    }));

  it("keeps the mode of a file", () =>
    inScratchFolder(async (folder) => {
      const file = `${folder}/out`;
      fs.writeFileSync(file, "longer and older");
      fs.chmodSync(file, 0o640);
      await cli(`pack --to hex -o ${file}`, "[7]");
      assertEquals([textOf(file), fs.statSync(file).mode & 0o777], [
        "010007\n",
        0o640,
      ]);
    }));

  it("writes through a dangling link", () =>
    inScratchFolder(async (folder) => {
      fs.symlinkSync("target", `${folder}/link`);
      await cli(`pack --to hex -o ${folder}/link`, "[]");
      assert(fs.lstatSync(`${folder}/link`).isSymbolicLink());
      assertEquals(textOf(`${folder}/target`), "00\n");
    }));
});

describe("a directory as standard input", () => {
  it("gives status 1 and the cause", async () => {
    for (const command of ["inspect", "unpack", "pack"]) {
      const { status, stderr } = await shell(`${SHELL_COMMAND} ${command} < /`);
      assertEquals([status, stderr], [
        1,
        "variantvector: Cannot read standard input: it is a directory\n",
      ]);
    }
  });
});
