// The example's generated Go sender and its Deno server, over TCP.

import { assertEquals, assertMatch } from "@std/assert";
import { concat } from "@std/bytes";
import { describe as suite, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import * as messages from "../../examples/terminal/messages.ts";
import { unwrap } from "../../mod.ts";
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import { UnpackStream } from "../../src/stream/mod.ts";
import { cast } from "../support/foreign.ts";
import { plainPack } from "../support/plain_codec.ts";
import { collect, settle, streamOf } from "../support/streams.ts";
import { DENO_FLAGS, outputOf, root } from "../support/tools.ts";
import { withServer } from "../system/servers.ts";

const SENDER = join(root, "examples/terminal/go");

function framed(...vector: Parameters<typeof plainPack>[0]): Uint8Array {
  const message = plainPack(vector);
  return concat([Uint8Array.of(0, 0, 0, message.length), message]);
}

/** As a sender on the original library would lay them out. */
const FRAMES = [
  framed(1, 5, 0xfff9, cast(-6_795_364_578_871_345_152n), crc32("1 0")),
  framed(2, 2, 1250, "EUR", 1, 150, crc32("2 1250")),
  framed(3, 2, cast(-300), "EUR", 0, crc32("3 -300")),
];

const EMPTY_FRAME = new Uint8Array(4);

const BOOKED = [
  '{"seq":1,"type":"status","celsius":-7,"settled":"0001-01-01T00:00:00.000Z"}',
  '{"seq":2,"type":"sale","amount":1250,"currency":"EUR","extra":{"tip":"some","cents":150}}',
  '{"seq":3,"type":"sale","amount":-300,"currency":"EUR","extra":{"tip":"none"}}',
];

const runSender = async (port: number | string) =>
  (await promisify(execFile)("go", [
    "run",
    "-buildvcs=false",
    ".",
    `127.0.0.1:${port}`,
  ], { cwd: SENDER })).stdout;

/** `logged` waits for so many lines of the server's output and errors, and gives those. */
const withTerminalServer = (
  use: (
    port: number,
    logged: (count: number) => Promise<string[]>,
  ) => Promise<void>,
) =>
  withServer(
    (
      module,
      port,
    ) => [
      "sh",
      "-c",
      'exec "$@" >&2',
      "-",
      Deno.execPath(),
      "run",
      "-q",
      ...DENO_FLAGS,
      module,
      `${port}`,
    ],
    "./examples/terminal/server.ts",
    (url, log) =>
      use(Number(url.port), async (count) => {
        const lines = () => log().split("\n").slice(0, -1);
        for (let tries = 0; tries < 500 && lines().length < count; tries++) {
          await settle();
        }
        return lines();
      }),
  );

/** Sends frames of which one is bad, and gives the replies up to the end of the connection. */
async function exchange(port: number, ...frames: Uint8Array[]) {
  const socket = connect(port, "127.0.0.1");
  const chunks: Uint8Array[] = [];
  socket.on("data", (chunk: Uint8Array) => chunks.push(chunk));
  socket.write(concat(frames));
  await once(socket, "close");
  const replies = streamOf(chunks).pipeThrough(
    new UnpackStream({ lengthPrefix: "u32be", integers: "number" }),
  );
  return (await collect(replies)).map(unwrap);
}

suite("the terminal example", () => {
  it("has a generated file that is current", () =>
    assertEquals(
      readFileSync(join(SENDER, "messages/messages.go"), "utf8"),
      generate("go", describe(messages), "messages"),
    ));

  it("is tidy Go", () =>
    assertEquals(
      outputOf("gofmt", ["-l", "."], SENDER) +
        outputOf("go", ["vet", "./..."], SENDER),
      "",
    ));

  it("sends the bytes of vectors that were laid out by hand", async () => {
    const chunks: Uint8Array[] = [];
    let ended!: Promise<unknown>;
    const server = createServer((socket) => {
      ended = once(socket, "close");
      socket.on("data", (chunk: Uint8Array) => chunks.push(chunk));
      socket.write(
        concat([framed(0, 1), framed(1, 2, "no funds"), framed(0, 3)]),
      );
    }).listen(0, "127.0.0.1");
    try {
      await once(server, "listening");
      const output = await runSender((server.address() as AddressInfo).port);
      await ended;
      assertEquals(output, "accepted 1\ndeclined 2 no funds\naccepted 3\n");
      assertEquals(Buffer.concat(chunks), Buffer.concat(FRAMES));
    } finally {
      await once(server.close(), "close");
    }
  });

  it("is answered by its server", () =>
    withTerminalServer(async (port, logged) => {
      assertEquals(
        await runSender(port),
        "accepted 1\naccepted 2\naccepted 3\n",
      );
      assertEquals(await logged(3), BOOKED);
    }));

  it("declines a wrong checksum, and goes on", () =>
    withTerminalServer(async (port) => {
      const replies = await exchange(
        port,
        framed(7, 2, 1, "EUR", 0, 0),
        FRAMES[0]!,
        EMPTY_FRAME,
      );
      assertEquals(replies.slice(0, 2), [[1, 7, "wrong checksum"], [0, 1]]);
    }));

  it("answers all before a bad frame, and then names its field", () =>
    withTerminalServer(async (port, logged) => {
      const [first, second, [code, problem] = [], ...more] = await exchange(
        port,
        FRAMES[0]!,
        FRAMES[1]!,
        framed(3, 2, 1, "EUR", 9, 0),
        FRAMES[2]!,
      );
      assertEquals([first, second, code, more], [[0, 1], [0, 2], 2, []]);
      assertMatch(
        `${problem}`,
        /^Cannot decode body.extra: code 9 at offset \d+ is unknown$/,
      );
      assertEquals(await logged(3), [BOOKED[0], BOOKED[1], problem]);
    }));

  for (const how of ["destroy", "resetAndDestroy"] as const) {
    it(`keeps all before a connection is cut by ${how}`, () =>
      withTerminalServer(async (port, logged) => {
        const socket = connect(port, "127.0.0.1");
        socket.write(
          concat([FRAMES[0]!, FRAMES[1]!, FRAMES[2]!.subarray(0, 9)]),
        );
        let size = 0;
        while (size < 2 * framed(0, 1).length) {
          size += (await once(socket, "data"))[0].length;
        }
        await once(socket[how](), "close");
        const [first, second, error] = await logged(3);
        assertEquals([first, second], BOOKED.slice(0, 2));
        assertMatch(
          error!,
          /frame needs 28 bytes at offset \d+, only 5 remain|reset by peer/,
        );
        // It still serves others.
        assertEquals((await exchange(port, FRAMES[0]!, EMPTY_FRAME))[0], [
          0,
          1,
        ]);
      }));
  }
});
