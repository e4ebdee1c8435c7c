// Only allow lets a caller in.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import { pack } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  type Allow,
  type Failure,
  type Guard,
  serve,
  type Service,
  service,
} from "../../src/service/mod.ts";
import { postJson } from "../support/in_process.ts";

const api = service({ enter: { guard: "user" } }, {
  errors: { no: { status: 401 } },
});

type Call = { allow: Allow; fail(kind: "no"): Failure };

/** The status, and then the route's context or what onError got. */
async function outcomeOf(
  guard: (call: Call) => unknown,
  context: () => unknown = () => ({}),
) {
  const seen: unknown[] = [];
  const handle = serve(api, {
    context,
    guards: { user: guard as Guard<typeof api, unknown, unknown> },
    onError: (error) => seen.push(`${error}`),
  }, { enter: (_, { context }) => void seen.push(context) });
  return [(await postJson(handle, "enter")).status, ...seen];
}

async function assertFault(outcome: Promise<unknown[]>, words: string) {
  const [status, error, ...more] = await outcome;
  assertEquals([status, more], [500, []]);
  assertStringIncludes(error as string, words);
}

class ForeignResponse {
  readonly [Symbol.toStringTag] = "Response";
}

const REFUSALS = [
  new Response("ok"),
  new ForeignResponse(),
  new RangeError(),
  new DOMException("no"),
  { ok: false },
  pack([-1]),
];

describe("a guard", () => {
  it("gives its route what it gave to allow", async () => {
    assertEquals(await outcomeOf(({ allow }) => allow("root")), [204, "root"]);
    assertEquals(await outcomeOf(({ allow }) => Promise.resolve(allow([]))), [
      204,
      [],
    ]);
    assertEquals(await outcomeOf(({ allow }) => allow()), [204, undefined]);
  });

  it("lets nobody in by any other return", async () => {
    for (
      const returned of [
        [],
        z.string().safeParse(1),
        { data: null, error: {} },
        "Unauthorized",
        true,
        undefined,
        { "~allowed": 1 },
        ...REFUSALS,
      ]
    ) {
      await assertFault(outcomeOf(() => returned), "must return allow(value)");
      await assertFault(
        outcomeOf(({ allow }) => (allow(), returned)),
        "must return allow(value)",
      );
    }
  });

  it("lets nobody in with what allow gave another call", async () => {
    let first: unknown;
    const cached = ({ allow }: Call) => first ??= allow("root");
    assertEquals(await outcomeOf(cached), [204, "root"]);
    await assertFault(outcomeOf(cached), "must return allow(value)");
  });

  it("lets nobody in with a value that looks like a refusal", async () => {
    for (const value of [undefined, null, false, 0, "", ...REFUSALS]) {
      await assertFault(
        outcomeOf(({ allow }) => allow(value as never)),
        "gave allow",
      );
    }
    await assertFault(
      outcomeOf(({ allow }) => allow(Promise.reject() as never)),
      "a promise",
    );
  });

  it("fails once it has called fail, whatever it returns", async () =>
    assertEquals(await outcomeOf(({ allow, fail }) => (fail("no"), allow())), [
      401,
    ]));

  it("does not run after a context that looks like a refusal", async () => {
    for (const value of REFUSALS) {
      await assertFault(
        outcomeOf(({ allow }) => allow(), () => value),
        "context returned",
      );
    }
  });

  it("must be named by a route", () => {
    class Guards {
      admin({ allow }: { allow: Allow }) {
        return allow();
      }
    }
    const open = service({ wipe: {} });
    for (const guards of [new Guards(), { admin: Guards.prototype.admin }]) {
      assertThrows(
        () => serve(open, { guards } as never, { wipe() {} }),
        TypeError,
        "No route names the guard admin",
      );
    }
  });
});

describe("the types of a guard", () => {
  const who = service({ name: { guard: "user", output: s.string } }, {
    errors: { no: { status: 401 } },
  });

  it("carry a generic guard's value to the route", async () => {
    const findWith = <User>(
      find: () => User | undefined,
    ): Guard<Service<unknown, { no: { status: 401 } }> & Service, User> =>
    ({ allow, fail }) => {
      const user = find();
      return user ? allow(user) : fail("no");
    };
    const handle = serve(who, {
      guards: { user: findWith(() => ({ name: "root" })) },
    }, {
      name: (_, { context }) => context.name,
    });
    assertEquals(await (await postJson(handle, "name")).json(), "root");
  });

  it("refuse what would be a 500", async () => {
    const maybe = null as string | null;
    const guards: Guard<typeof who, unknown>[] = [
      // @ts-expect-error: only allow lets in.
      () => "root",
      // @ts-expect-error: it may be null.
      ({ allow }) => allow(maybe),
      // @ts-expect-error: it must be awaited.
      ({ allow }) => allow(Promise.resolve("root")),
      // @ts-expect-error: it may have failed.
      ({ allow }) => allow(pack([-1])),
      // @ts-expect-error: it is an Error.
      ({ allow }) => allow(new Error()),
    ];
    for (const user of guards) {
      const handle = serve(who, { guards: { user }, onError() {} }, {
        name: () => "",
      });
      assertEquals((await postJson(handle, "name")).status, 500);
    }
  });
});
