// How streams and calls end.

import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { EventEmitter, on } from "node:events";
import { PassThrough } from "node:stream";
import * as s from "../../src/schema/mod.ts";
import {
  client,
  type Implementation,
  jsonClient,
  serve,
  service,
} from "../../src/service/mod.ts";
import { gistOf, never, postJson, through } from "../support/in_process.ts";
import { boom, errorOf } from "../support/results.ts";
import { settle } from "../support/streams.ts";

const feed = service({ items: { stream: s.uint }, one: { output: s.uint } }, {
  errors: { no: { status: 403 } },
});
type Routes = Implementation<typeof feed>;

function serverOf(items: Routes["items"], one: Routes["one"] = () => 1) {
  const errors: unknown[] = [];
  const handle = serve(feed, { onError: (error) => errors.push(error) }, {
    items,
    one,
  });
  return { handle, errors, api: client(feed, "/", through(handle)) };
}

async function* three() {
  yield* [1, 2, 3];
}

const isTimeout = (error: object) =>
  "kind" in error && error.kind === "request-failed" && "cause" in error &&
  (error.cause as Error).name === "TimeoutError";

describe("a stream's server", () => {
  it("closes a quiet iterator as soon as the client leaves", async () => {
    const emitter = new EventEmitter();
    const node = new PassThrough({ objectMode: true });
    let isCancelled = false;
    const sources: [() => unknown, () => boolean][] = [
      [() => on(emitter, "x"), () => emitter.listenerCount("x") === 0],
      [
        () => settle().then(settle).then(() => on(emitter, "x")),
        () => emitter.listenerCount("x") === 0,
      ],
      [
        () => new ReadableStream({ cancel: () => void (isCancelled = true) }),
        () => isCancelled,
      ],
      [() => node, () => node.destroyed],
    ];
    for (const [source, isClosed] of sources) {
      const { api, errors } = serverOf(source as never);
      const items = api.items();
      const pending = items.next();
      await settle();
      assertEquals(
        [await items.return!(), await pending],
        Array(2).fill({ done: true, value: undefined }),
      );
      for (let i = 0; i < 5; i++) await settle();
      assertEquals([isClosed(), errors], [true, []]);
    }
  });

  it("aborts the signal however the stream ends early, and only then", async () => {
    const endings: [
      (fail: (kind: "no") => unknown) => unknown,
      unknown[],
      boolean,
    ][] = [
      [() => 2, [1, 2], false],
      [() => -1, [1, "http-status"], true],
      [boom, [1, "http-status"], true],
      [(fail) => (fail("no"), 2), [1, "no"], true],
    ];
    for (const [last, ...expected] of endings) {
      let seen!: AbortSignal;
      let isClosed = false;
      const { api } = serverOf(async function* (_, { signal, fail }) {
        seen = signal;
        try {
          yield 1;
          yield last(fail) as number;
        } finally {
          isClosed = true;
        }
      });
      const items = await gistOf(api.items());
      await settle();
      assertEquals([items, seen.aborted, isClosed], [...expected, true]);
    }
  });

  it("takes an array, and a failure in place of the items", async () => {
    assertEquals(
      await gistOf(
        serverOf((() => [1, Promise.resolve(2)]) as never).api.items(),
      ),
      [1, 2],
    );
    const { api, errors } = serverOf((_, { fail }) => fail("no") as never);
    assertEquals([await gistOf(api.items()), errors], [["no"], []]);
  });

  it("reports nothing, however its Response is read", async () => {
    const { handle, errors } = serverOf(three);
    const lines = '{"value":1}\n{"value":2}\n{"value":3}\n{"end":true}\n';
    assertEquals(await (await postJson(handle, "items")).text(), lines);
    const reader = (await postJson(handle, "items")).body!.getReader();
    const reads = await Promise.all(
      Array.from({ length: 7 }, () => reader.read()),
    );
    assertEquals(
      reads.map(({ value }) => new TextDecoder().decode(value)).join(""),
      lines,
    );
    await settle();
    assertEquals(errors, []);
  });

  it("lets timers run while a generator never waits", async () => {
    let hasTicked = false;
    const { api } = serverOf(async function* () {
      setTimeout(() => hasTicked = true);
      for (let i = 0; i < 1e6 && !hasTicked; i++) yield i;
    });
    assertLess((await gistOf(api.items())).length, 1e6);
  });

  it("lets items that are ready together share a chunk, and holds none back for the next", async () => {
    const { handle, api } = serverOf(async function* () {
      for (let i = 0; i < 5000; i++) yield i;
      await never();
    });
    let count = 0;
    for await (const item of api.items()) {
      assertEquals(item, { ok: true, value: count });
      if (++count === 5000) break;
    }
    let chunks = 0;
    for await (const chunk of (await postJson(handle, "items")).body!) {
      chunks++;
      if (new TextDecoder().decode(chunk).includes("4999")) break;
    }
    assertLess(chunks, 2500);
  });
});

describe("a route that heeds its signal", () => {
  it("is not reported for its abort, but for any other fault", async () => {
    const throwers: [(signal: AbortSignal) => unknown, number][] = [
      [(signal) => signal.reason, 0],
      [() => new DOMException("Gone", "AbortError"), 0],
      [(signal) => new Error("Wrapped", { cause: signal.reason }), 0],
      [() => new Error("Other"), 1],
    ];
    for (const [thrown, reports] of throwers) {
      const leaving = new AbortController();
      const { handle, errors } = serverOf(three, (_, { signal }) => {
        leaving.abort("The client left");
        throw thrown(signal);
      });
      await postJson(handle, "one", "", { signal: leaving.signal });
      assertEquals(errors.length, reports);
    }
    const { api, errors } = serverOf(
      three,
      () => Promise.reject(new DOMException("Own", "AbortError")),
    );
    assertEquals([errorOf(await api.one()).kind, errors.length], [
      "http-status",
      1,
    ]);
  });
});

describe("a client's timeout", () => {
  const stalled = (type: string, start: string, status = 200) => () =>
    new Response(
      new ReadableStream({
        start: (controller) =>
          controller.enqueue(new TextEncoder().encode(start)),
      }),
      { status, headers: { "content-type": type } },
    );

  it("covers the whole of a call, even if fetch ignores its signal", async () => {
    let given!: AbortSignal;
    for (
      const options of [
        {
          fetch: (
            _: string,
            init: RequestInit,
          ) => (given = init.signal!, never()),
        },
        { headers: never },
        { fetch: stalled("application/json", "1") },
        { fetch: stalled("application/problem+json", "{", 500) },
      ]
    ) {
      assert(
        isTimeout(
          errorOf(
            await jsonClient(feed, "/", { ...options, timeout: 20 }).one(),
          ),
        ),
      );
      assert(
        isTimeout(
          errorOf(
            await jsonClient(feed, "/", { ...options, timeout: 1e6 }).one(
              undefined,
              { timeout: 0 },
            ),
          ),
        ),
      );
    }
    assertEquals(given.reason.name, "TimeoutError");
    for (const timeout of [-1, NaN, "1" as never]) {
      assertEquals(
        errorOf(await client(feed, "/", { timeout }).one()).kind,
        "invalid-input",
      );
    }
    for (const timeout of [2 ** 31, Infinity]) {
      assert(
        (await serverOf(three, () => settle().then(() => 1)).api.one(
          undefined,
          { timeout },
        )).ok,
      );
    }
  });

  it("of a stream is its own, and is the longest wait for a byte", async () => {
    const silent = jsonClient(feed, "/", {
      fetch: stalled("application/jsonl", '{"value":1}\n'),
    });
    assertEquals(await gistOf(silent.items(undefined, { timeout: 50 })), [
      1,
      "truncated",
    ]);
    const { value } = await client(feed, "/", { fetch: never }).items(
      undefined,
      { timeout: 20 },
    ).next();
    assert(isTimeout(errorOf<object>(value)));

    const { handle } = serverOf(async function* () {
      for (let i = 0; i < 3; i++) yield await settle().then(() => i);
    });
    const api = client(feed, "/", { ...through(handle), timeout: 1 });
    assertEquals(await gistOf(api.items()), [0, 1, 2]);
    // Time that the reader takes is no wait.
    const slowly = api.items(undefined, { timeout: 500 });
    await slowly.next();
    await new Promise((later) => setTimeout(later, 600));
    assertEquals(await gistOf(slowly), [1, 2]);
  });
});

describe("a call's options", () => {
  it("keep those of the client where they are undefined", async () => {
    const api = client(feed, "/", {
      signal: AbortSignal.abort(),
      fetch: (
        url,
        init,
      ) => (init.signal?.throwIfAborted(),
        through(serverOf(three).handle).fetch(url, init)),
    });
    assertEquals(
      errorOf(await api.one(undefined, { signal: undefined, fetch: undefined }))
        .kind,
      "request-failed",
    );
    assertEquals(await gistOf(api.items(undefined, { signal: undefined })), [
      "request-failed",
    ]);
    assert((await api.one(undefined, { signal: null })).ok);
  });

  it("let a stream be left before its reply has begun", async () => {
    const items = client(feed, "/", { fetch: never }).items();
    const pending = items.next();
    await settle();
    assertEquals([(await items.return!()).done, (await pending).done], [
      true,
      true,
    ]);
  });
});
