import { assert, assertEquals, assertMatch } from "@std/assert";
import { concat, equals } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { once } from "node:events";
import * as fs from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import {
  cli,
  COMMAND,
  onTerminal,
  shell,
  SHELL_COMMAND,
  start,
} from "../support/cli.ts";
import { plainPack } from "../support/plain_codec.ts";
import { inScratchFolder } from "../support/scratch.ts";

describe("pipes", () => {
  it("get each vector before the input ends", async () => {
    for (
      const [command, input] of [["unpack", plainPack([7])], [
        "pack",
        "[7]\n",
      ]] as const
    ) {
      const { child, finished } = start([...COMMAND, command]);
      child.stdin.write(input);
      await once(child.stdout, "data");
      child.stdin.end();
      assertEquals((await finished).status, 0);
    }
  });

  it("need not end for a fault to be reported", async () => {
    const { child, finished } = start([...COMMAND, "unpack"]);
    child.stdin.write(Uint8Array.of(1, 9));
    assertEquals((await finished).status, 1);
    child.stdin.destroy();
  });

  it("lose nothing of 10 MiB when slow", async () => {
    const bytes = concat(Array(10_240).fill(plainPack(["x".repeat(1020)])));
    const slowly = "(sleep 0.5; cat)";
    const result = await shell(
      `${SHELL_COMMAND} unpack | ${slowly} | ${SHELL_COMMAND} pack | ${slowly}`,
      bytes,
    );
    assertEquals([result.status, result.stderr], [0, ""]);
    assert(equals(result.bytes, bytes));
  });

  it("end the program quietly when closed", async () => {
    for (
      const [source, command] of [["cat /dev/zero", "unpack"], [
        "yes []",
        "pack",
      ]]
    ) {
      const script =
        `(${source} 2>/dev/null || true) | ${SHELL_COMMAND} ${command} | head -c 3`;
      const { status, bytes, stderr } = await shell(script);
      assertEquals([status, bytes.length, stderr], [0, 3, ""]);
    }
  });
});

describe("files", () => {
  it("are replaced only on success, keeping mode and links", () =>
    inScratchFolder(async (folder) => {
      const [file, link] = [`${folder}/out`, `${folder}/link`];
      assertEquals((await cli(`pack -o ${file}`, "[1]\n[true]")).status, 1);
      assertEquals(fs.readdirSync(folder), []);
      assertEquals((await cli(`pack -o ${file}`, "[7]")).status, 0);
      fs.chmodSync(file, 0o640);
      fs.symlinkSync(file, link);
      assertEquals((await cli(`pack -o ${file}`, "[1]\n[true]")).status, 1);
      assertEquals((await cli(`unpack ${file} -o ${link}`)).status, 0);
      assertEquals(fs.readFileSync(file, "utf8"), "[7]\n");
      assertEquals(fs.statSync(file).mode & 0o777, 0o640);
      assertEquals(fs.readdirSync(folder).sort(), ["link", "out"]);
    }));

  it("leave nothing behind when interrupted", () =>
    inScratchFolder(async (folder) => {
      const { child, finished } = start([
        ...COMMAND,
        "pack",
        "-o",
        `${folder}/out`,
      ]);
      child.stdin.write("[7]\n");
      const hasOutput = () =>
        fs.readdirSync(folder).some((name) =>
          fs.statSync(`${folder}/${name}`).size > 0
        );
      for (let tries = 0; !hasOutput() && tries < 2000; tries++) {
        await sleep(10);
      }
      process.kill(child.pid!, "SIGINT");
      assertEquals((await finished).status, 130);
      child.stdin.destroy();
      assertEquals(fs.readdirSync(folder), []);
    }));

  it("that are named pipes are written to, not replaced", () =>
    inScratchFolder(async (folder) => {
      const pipe = `${folder}/pipe`;
      const script =
        `mkfifo ${pipe}; cat ${pipe} & ${SHELL_COMMAND} pack --to hex -o ${pipe}; wait`;
      assertEquals((await shell(script, "[7]")).stdout, "010007\n");
      assert(fs.statSync(pipe).isFIFO());
    }));

  it("that cannot be read or written give status 1 and one line", () =>
    inScratchFolder(async (folder) => {
      const scripts = [
        `unpack ${folder}/none`,
        `inspect ${folder}`,
        `pack -o ${folder}/none/out`,
      ];
      if (fs.existsSync("/dev/full")) scripts.push("pack >/dev/full");
      for (const script of scripts) {
        const { status, stderr } = await shell(
          `${SHELL_COMMAND} ${script}`,
          "[7]",
        );
        assertEquals(status, 1, script);
        assertMatch(stderr, /^variantvector: Cannot (read|write) .+\n$/);
      }
    }));
});

describe("a terminal", () => {
  it("gets colour, unless NO_COLOR is set", async () => {
    const inspect = (env: string) =>
      onTerminal(`echo 00 | ${env} ${SHELL_COMMAND} inspect --from hex`);
    assert((await inspect("")).stdout.includes("\x1b[36m00"));
    assertMatch(
      (await inspect("NO_COLOR=1")).stdout,
      /^offset[ -~\r\n]*count 0\s*$/,
    );
  });

  it("gets hex from pack, but no binary", async () => {
    const refused = await onTerminal(`echo '[7]' | ${SHELL_COMMAND} pack`);
    assertEquals([refused.status, refused.stdout.includes("--to hex")], [
      2,
      true,
    ]);
    assertMatch(
      (await onTerminal(`echo '[7]' | ${SHELL_COMMAND} pack --to hex`)).stdout,
      /010007/,
    );
  });
});
