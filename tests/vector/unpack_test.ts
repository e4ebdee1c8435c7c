import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { runInNewContext } from "node:vm";
import { unpack, unpackAt, unwrap, type Vector } from "../../mod.ts";
import { valid } from "../support/conformance.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack, plainUnpack } from "../support/plain_codec.ts";
import { boom, detached, errorOf, outcome } from "../support/results.ts";

const INVALID_INPUT = { kind: "invalid-input", offset: 0 };

describe("unpack input", () => {
  const vector = [1n, "Hello", Uint8Array.of(1, 2)];
  const bytes = plainPack(vector);

  it("is any view or buffer, from any realm", () => {
    for (
      const input of [
        bytes.buffer,
        Buffer.from(bytes),
        new DataView(bytes.buffer),
        new Uint16Array(bytes.buffer),
        runInNewContext(`Uint8Array.of(${bytes})`),
        runInNewContext(`Uint8Array.of(${bytes}).buffer`),
      ]
    ) assertEquals(unwrap(unpack(input)), vector);
  });

  it("may sit in the middle of a larger buffer", () => {
    const runs = ["text", 300n, 2n ** 63n, Uint8Array.of(1)]
      .map((item) => Array(40).fill(item));
    for (const elements of [vector, ...runs]) {
      const packed = plainPack(elements);
      const { buffer } = concat([fromHex("ffffff"), packed, packed]);
      assertEquals(
        unwrap(unpack(new Uint8Array(buffer, 3, packed.length))),
        elements,
      );
      const cut = new DataView(buffer, 3, packed.length - 1);
      assertEquals(errorOf(unpack(cut)).kind, "truncated");
    }
  });

  it("may be shared or resizable", () => {
    for (const { bytes, vector } of valid) {
      const { length } = bytes;
      const resizable = new ArrayBuffer(length, { maxByteLength: length * 2 });
      for (const buffer of [new SharedArrayBuffer(length), resizable]) {
        new Uint8Array(buffer).set(bytes);
        assertEquals(unwrap(unpack(buffer, { copy: true })), vector);
      }
    }
  });

  it("is refused when it is not bytes", () => {
    const imitation = Object.create(Uint8Array.prototype);
    for (
      const input of [
        null,
        undefined,
        "00",
        0,
        [0],
        Promise.resolve(bytes),
        imitation,
      ]
    ) {
      assertEquals(outcome(unpack(input as never)), INVALID_INPUT);
      assertEquals(outcome(unpackAt(input as never, 0)), INVALID_INPUT);
    }
    assertStringIncludes(
      errorOf(unpack(Promise.resolve() as never)).message,
      "got Promise",
    );
  });

  it("is refused when it is detached", () => {
    const views = [
      new Uint8Array(2),
      new Uint16Array(2),
      new DataView(new ArrayBuffer(2)),
    ]
      .map(detached);
    for (const input of [...views, views[0]!.buffer]) {
      assertEquals(errorOf(unpack(input)), {
        kind: "invalid-input",
        offset: 0,
        message: "Cannot unpack: input is detached",
      });
    }
  });

  it("needs an offset inside it", () => {
    for (const offset of [-1, 1.5, 99, NaN, undefined, "0", 0n]) {
      assertEquals(outcome(unpackAt(bytes, offset as never)), INVALID_INPUT);
    }
    assertEquals(errorOf(unpackAt(bytes, bytes.length)).kind, "truncated");
  });
});

describe("unpack options", () => {
  it("integers gives numbers up to 2^53-1, and the type follows", () => {
    const options = { integers: "number" } as const;
    const numbers: Vector<"number"> = unwrap(
      unpack(plainPack([0, 2 ** 53 - 1]), options),
    );
    assertEquals(numbers, [0, 2 ** 53 - 1]);
    // @ts-expect-error: the default is bigint.
    const bigints: Vector<"number"> = unwrap(unpack(plainPack([0])));
    assertEquals<unknown>(bigints, [0n]);
    assertEquals(outcome(unpack(plainPack([2n ** 53n]), options)), {
      kind: "overflow",
      offset: 2,
      element: 0,
      value: 2n ** 53n,
    });
  });

  it("copy decides between plain views and copies, for a Buffer too", () => {
    for (const count of [1, 40]) {
      const input = Buffer.from(plainPack(Array(count).fill(Uint8Array.of(7))));
      const views = unwrap(unpack(input, { copy: false }));
      const copies = unwrap(unpack(input));
      input.fill(0);
      assertEquals(views, Array(count).fill(Uint8Array.of(0)));
      assertEquals(copies, Array(count).fill(Uint8Array.of(7)));
    }
  });

  it("invalidUtf8 replaces or keeps what is not text", () => {
    const bytes = fromHex("02 01 02 61 ff 01 01 62");
    assertEquals(unwrap(unpack(bytes, { invalidUtf8: "replace" })), [
      "a\ufffd",
      "b",
    ]);
    assertEquals(unwrap(unpack(bytes, { invalidUtf8: "bytes" })), [
      fromHex("61ff"),
      "b",
    ]);
  });

  it("canonical finds padding inside a run", () => {
    const cases = [
      ["00 81 2c", "00 80 7f"],
      ["00 ff 0100000000000000", "00 ff 00ffffffffffffff"],
      ["02 01 07", "02 80 01 07"],
      ["01 01 61", "01 80 01 61"],
    ];
    for (const [plain, padded] of cases) {
      const bytes = fromHex(
        `29 ${plain!.repeat(20)} ${padded} ${plain!.repeat(20)}`,
      );
      assertEquals(errorOf(unpack(bytes, { canonical: true })).element, 20);
      assertEquals(outcome(unpack(bytes)), plainUnpack(bytes));
    }
  });

  it("maxElements is the largest count accepted", () => {
    assert(unpack(plainPack([1, 2]), { maxElements: 2 }).ok);
    assertEquals(outcome(unpack(plainPack([1, 2]), { maxElements: 1 })), {
      kind: "limit-exceeded",
      offset: 0,
      limit: "maxElements",
      max: 1,
    });
  });

  it("allocates nothing for a size that is only declared", () => {
    for (const hex of ["fe 1fffffffffffff 0000", "01 02 fe 1fffffffffffff"]) {
      const result = unpack(fromHex(hex), {
        maxElements: Infinity,
        copy: true,
      });
      assertEquals(errorOf(result).kind, "truncated");
    }
  });

  it("are checked", () => {
    for (
      const options of [
        null,
        1,
        { integers: "int" },
        { copy: 1 },
        { invalidUtf8: "ignore" },
        { canonical: "yes" },
        ...[-1, 1.5, NaN, "9", 9n, null].map((maxElements) => ({
          maxElements,
        })),
        Object.defineProperty({}, "copy", { get: boom }),
      ]
    ) {
      assertEquals(
        outcome(unpack(fromHex("00"), options as never)),
        INVALID_INPUT,
      );
      assertEquals(
        outcome(unpackAt(fromHex("00"), 0, options as never)),
        INVALID_INPUT,
      );
    }
  });
});

describe("messages", () => {
  const cases = [
    ["", {}, ": count needs 1 byte at offset 0, only 0 remain"],
    [
      "01 01 05 48 65",
      {},
      " element 0: string needs 5 bytes at offset 3, only 2 remain",
    ],
    [
      "01 07",
      {},
      " element 0: index 7 at offset 1 is not 0 (integer), 1 (string) or 2 (bytes)",
    ],
    [
      "01 01 01 ff",
      {},
      " element 0: string at offset 3 is not UTF-8; see the option invalidUtf8",
    ],
    [
      "00 00",
      {},
      ": data (1 byte) at offset 1 follows the vector; unpackAt reads a prefix",
    ],
    [
      "80 00",
      { canonical: true },
      ": count at offset 0 is padded, which the option canonical forbids",
    ],
    [
      "03",
      { maxElements: 2 },
      ": count 3 at offset 0 takes the message above maxElements (2)",
    ],
    [
      "01 00 fe 20000000000000",
      { integers: "number" },
      ' element 0: integer 9007199254740992 at offset 2 is above 2^53-1; use integers: "bigint"',
    ],
  ] as const;

  it("name the cause, the place and the option that would help", () => {
    for (const [hex, options, message] of cases) {
      assertEquals(
        errorOf(unpack(fromHex(hex), options)).message,
        `Cannot unpack${message}`,
      );
    }
  });

  it("come with the error as cause from unwrap", () => {
    const result = unpack(fromHex("01"));
    const thrown = assertThrows(
      () => unwrap(result),
      Error,
      errorOf(result).message,
    );
    assertEquals(thrown.cause, errorOf(result));
    assertThrows(() => unwrap({ ok: false, error: null }), Error, "failure");
  });
});
