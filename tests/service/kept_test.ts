// A caller can neither plant a value in a future field, nor be shown one.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import {
  call,
  decodeBody,
  DecodeStream,
  encodeResponse,
  EncodeStream,
  handler,
  MEDIA_TYPE,
} from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, serve, service } from "../../src/service/mod.ts";
import { packed } from "../support/foreign.ts";
import { gistOf, through } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";
import { collect, streamOf } from "../support/streams.ts";

const User = s.record({ id: s.uint });
const Newer = s.extend(User, { secret: s.optional(s.string) });
const NEWER = packed(1, "x");
const stored = unwrap(s.decode(User, NEWER));
const keeps = (user: s.Infer<typeof User>) =>
  unwrap(s.encode(User, user)).length === NEWER.length;
const post = () =>
  new Request("http://localhost/put", {
    method: "POST",
    body: NEWER,
    headers: { "content-type": MEDIA_TYPE },
  });

describe("what a newer schema added", () => {
  it("is kept by decodeBody of a Response or a Blob, unless keepUnknown says otherwise", async () => {
    const sources = () => [
      new Response(NEWER),
      new Blob([NEWER]),
      post(),
      NEWER,
      streamOf([NEWER]),
    ];
    const outcomes = (options?: s.DecodeOptions) =>
      Promise.all(
        sources().map(async (source) =>
          keeps(unwrap(await decodeBody(User, source, options)))
        ),
      );
    assertEquals(await outcomes(), [true, true, false, false, false]);
    assertEquals(await outcomes({ keepUnknown: true }), Array(5).fill(true));
    assertEquals(await outcomes({ keepUnknown: false }), Array(5).fill(false));
  });

  it("is kept by a DecodeStream only on request, and written by an EncodeStream", async () => {
    for (const keepUnknown of [undefined, true]) {
      const [user] = await collect(
        streamOf([NEWER]).pipeThrough(new DecodeStream(User, { keepUnknown })),
      );
      assertEquals(keeps(unwrap(user!)), keepUnknown === true);
    }
    assertEquals(
      await collect(
        (streamOf([stored]) as ReadableStream).pipeThrough(
          new EncodeStream(User),
        ),
      ),
      [NEWER],
    );
  });

  it("reaches no route", async () => {
    const seen: boolean[] = [];
    const put = (user: s.Infer<typeof User>) => void seen.push(keeps(user));
    await handler({ input: User }, put)(post());
    await serve(service({ put: { input: User } }), {}, { put })(post());
    assertEquals(seen, [false, false]);
  });

  const definitionOf = <S extends typeof User>(Part: S) =>
    service({
      echo: { input: Part as typeof User, output: Part as typeof User },
      watch: { stream: Part as typeof User },
      refuse: { errors: { no: { status: 409, data: Part as typeof User } } },
    });

  it("is in no reply, even of a server that keeps it", async () => {
    const handle = serve(definitionOf(User), { keepUnknown: true }, {
      echo: () => stored,
      async *watch() {
        yield stored;
      },
      refuse: (_, { fail }) => fail("no", stored),
    });
    const api = client(definitionOf(Newer), "/", through(handle));
    const refusal = errorOf(await api.refuse());
    assertEquals([
      unwrap(await api.echo({ id: 1 })),
      ...await gistOf(api.watch()),
      refusal.kind === "no" && refusal.data,
      unwrap(
        await call(
          { output: Newer },
          "/",
          undefined,
          through(handler({ output: User }, () => stored)),
        ),
      ),
      unwrap(await decodeBody(Newer, unwrap(encodeResponse(User, stored)))),
    ], Array(5).fill({ id: 1 }));
  });

  it("goes through an old client and back", async () => {
    const seen: unknown[] = [];
    const echo = (user: object) => (seen.push(user), { id: 1, secret: "x" });
    const handle = serve(
      service({ echo: { input: Newer, output: Newer } }),
      {},
      { echo },
    );
    const api = client(definitionOf(User), "/", through(handle));
    const route = { input: User, output: User };
    const first = unwrap(await api.echo({ id: 1 }));
    const second = unwrap(
      await call(route, "/echo", { ...first, id: 2 }, through(handle)),
    );
    await api.echo({ ...second, id: 3 });
    assertEquals(seen, [{ id: 1 }, { id: 2, secret: "x" }, {
      id: 3,
      secret: "x",
    }]);
  });
});
