import { assertEquals, assertLess, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unpack, unwrap } from "../../mod.ts";
import { allCases, invalid } from "../support/conformance.ts";
import { plainPack, plainUnpack } from "../support/plain_codec.ts";
import { cut, streamOf } from "../support/streams.ts";
import { launchers, withServer } from "./servers.ts";

const EXAMPLE = "./examples/edge/main.ts";
const LIMITS = { maxBytes: 8 << 20, maxElements: 2 ** 18 };

const post = (url: URL, body: BodyInit) => fetch(url, { method: "POST", body });

/** Sends the start of a request and never its end, and returns the status line. */
async function statusOfUnfinished(url: URL, header: string, body: string) {
  using socket = await Deno.connect({
    hostname: url.hostname,
    port: Number(url.port),
  });
  const request =
    `POST / HTTP/1.1\r\nHost: ${url.host}\r\n${header}\r\n\r\n${body}`;
  await socket.write(Uint8Array.from(request, (char) => char.charCodeAt(0)));
  const reply = new Uint8Array(12);
  await socket.read(reply);
  return new TextDecoder().decode(reply);
}

for (const [runtime, launch] of Object.entries(launchers)) {
  describe(`the edge example under ${runtime}`, () => {
    it("replies with a vector, to a whole or a chunked body", () =>
      withServer(launch, EXAMPLE, async (url) => {
        const vector = [
          2n ** 64n - 1n,
          "Héllo",
          new Uint8Array(200_000).fill(7),
        ];
        const bytes = plainPack(vector);
        for (const body of [bytes, streamOf(cut(bytes, [1, 5, 30_000]))]) {
          const response = await post(url, body);
          assertEquals(response.status, 200);
          assertEquals(unwrap(unpack(await response.bytes())), [
            3n,
            ...vector.toReversed(),
          ]);
        }
      }));

    it("maps errors to 400, 405 and 413 with a JSON body", () =>
      withServer(launch, EXAMPLE, async (url) => {
        for (const { bytes } of invalid) {
          const expected = plainUnpack(bytes, LIMITS) as Record<
            string,
            unknown
          >;
          const response = await post(url, bytes);
          const { kind, offset, element, message } = await response.json();
          assertEquals([kind, offset, element], [
            expected.kind,
            expected.offset,
            expected.element,
          ]);
          assertEquals(response.status, kind === "limit-exceeded" ? 413 : 400);
          assertMatch(message, /^Cannot unpack/);
        }
        const response = await fetch(url);
        assertEquals([response.status, (await response.json()).kind], [
          405,
          "method-not-allowed",
        ]);
      }));

    it("takes a typed order", () =>
      withServer(launch, EXAMPLE, async (root) => {
        const url = new URL("/orders", root);
        const order = (...cents: (number | string)[]) =>
          plainPack([
            7,
            plainPack(cents.map((price) => plainPack(["tea", price]))),
          ]);
        const receipt = await post(url, order(250, 300));
        assertEquals(unwrap(unpack(await receipt.bytes())), [7n, 550n]);
        for (
          const [body, ...expected] of [
            [order(250, "free"), 400, "type-mismatch", ["items", 1, "cents"]],
            [order(2 ** 53 - 1, 1), 400, "out-of-range", ["totalCents"]],
            [plainPack([7, Uint8Array.of(0xc4, 0, 0)]), 413, "limit-exceeded", [
              "items",
            ]],
          ]
        ) {
          const response = await post(url, body as BodyInit);
          const { kind, path } = await response.json();
          assertEquals<unknown>([response.status, kind, path], expected);
        }
      }));

    it("answers 413 before an oversized body has been sent", () =>
      withServer(launch, EXAMPLE, async (url) => {
        const declared = "6\r\n\x01\x02\xe1\0\0\0\r\n";
        assertMatch(
          await statusOfUnfinished(url, "Content-Length: 9000000", "\0"),
          / 413$/,
        );
        assertMatch(
          await statusOfUnfinished(url, "Transfer-Encoding: chunked", declared),
          / 413$/,
        );
      }));
  });
}

describe("workerd", () => {
  it("passes the conformance cases with eval banned", () =>
    withServer(
      launchers.workerd,
      "./tests/system/probes/conformance_worker.ts",
      async (url) => {
        const { passed, failures, allowsEval } = await (await fetch(url))
          .json();
        assertEquals({ failures, allowsEval }, {
          failures: [],
          allowsEval: false,
        });
        assertLess(allCases.length * 4, passed);
      },
    ));
});
