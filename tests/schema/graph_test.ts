import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded } from "../support/arbitraries.ts";
import { plainPack } from "../support/plain_codec.ts";
import { errorOf } from "../support/results.ts";

interface Page {
  id: number;
  links: Page[];
}

const Site = s.graph<Page>((ref) =>
  s.record({ id: s.uint, links: s.array(ref) })
);
const Table = s.array(s.record({ id: s.uint, links: s.array(s.uint) }));

function pagesOf(links: number[][]): Page[] {
  const pages = links.map((_, id): Page => ({ id, links: [] }));
  links.forEach((targets, i) =>
    pages[i]!.links = targets.map((target) => pages[target % pages.length]!)
  );
  return pages;
}

/** Each object that the root leads to, once, with the ids that it links to. */
function outline(root: Page): string[] {
  const pages = new Set([root]);
  for (const page of pages) for (const link of page.links) pages.add(link);
  return Array.from(
    pages,
    ({ id, links }) => `${id}: ${links.map((link) => link.id)}`,
  );
}

suite("a graph", () => {
  it("comes back with the same sharing, in bytes and in JSON", () => {
    const Inside = compile(
      s.record({
        site: s.graph<Page>((ref) =>
          compile(s.record({ id: s.uint, links: s.array(ref) }))
        ),
      }),
    );
    fc.assert(
      fc.property(
        fc.array(fc.array(fc.nat(), { maxLength: 4 }), {
          minLength: 1,
          maxLength: 200,
          size: "max",
        }),
        (links) => {
          const site = pagesOf(links)[0]!;
          assertEquals(
            outline(unwrap(s.decode(Site, unwrap(s.encode(Site, site))))),
            outline(site),
          );
          assertEquals(
            outline(
              unwrap(s.decode(Inside, unwrap(s.encode(Inside, { site })))).site,
            ),
            outline(site),
          );
          assertEquals(
            outline(unwrap(fromJson(Site, unwrap(toJson(Site, site))))),
            outline(site),
          );
        },
      ),
      seeded(60),
    );
  });

  it("is a table, breadth first", () => {
    const bytes = unwrap(
      s.encode(Site, pagesOf([[3, 2], [0], [], [1, 2]])[0]!),
    );
    assertEquals(unwrap(s.decode(Table, bytes)), [
      { id: 0, links: [1, 2] },
      { id: 3, links: [3, 2] },
      { id: 2, links: [] },
      { id: 1, links: [0] },
    ]);
  });

  it("is described as a graph, and rebuilt as a table whose refs are checked", () => {
    const description = describe({ T: Site });
    assertEquals(description, {
      version: 3,
      schemas: {
        T: {
          kind: "graph",
          item: {
            kind: "record",
            fields: [
              { position: 0, name: "id", schema: "uint" },
              {
                position: 1,
                name: "links",
                schema: { kind: "array", item: { kind: "graphRef" } },
              },
            ],
          },
        },
      },
    });
    assertEquals(
      errorOf(fromDescription({ ...description, version: 2 })).kind,
      "invalid-description",
    );
    const Rebuilt = unwrap(fromDescription(description)).T!;
    const sound = [{ id: 0, links: [0] }];
    assertEquals(
      unwrap(s.decode(Rebuilt, unwrap(s.encode(Rebuilt, sound)))),
      sound,
    );
    for (const rows of [[{ id: 0, links: [1] }], []]) {
      const bytes = unwrap(s.encode(Table, rows));
      assertEquals(
        errorOf(s.decode(Rebuilt, bytes)),
        errorOf(s.decode(Site, bytes)),
      );
      assertEquals(errorOf(s.encode(Rebuilt, rows)).kind, "invalid-value");
    }
  });

  it("is told from an array, and its refs from numbers", () => {
    const nodes = (
      field: (ref: s.Schema<object>) => s.Schema<unknown, never>,
    ) =>
      describe({
        T: s.graph<object>((ref) => s.record({ a: s.optional(field(ref)) })),
      });
    const [numbers, refs] = [
      nodes(() => s.uint),
      nodes((ref) => s.doc(ref, "A")),
    ];
    const rows = describe({ T: s.array(s.record({ a: s.optional(s.uint) })) });
    for (
      const [before, after, ...expected] of [
        [refs, refs],
        [numbers, refs, "breaking T.a"],
        [refs, numbers, "breaking T.a"],
        [rows, refs, "readers-first T"],
        [{ ...rows, version: 2 }, refs, "readers-first T"],
        [{ ...rows, version: 3 }, refs, "breaking T", "breaking T.a"],
        [numbers, rows, "breaking T"],
      ] as const
    ) {
      assertEquals<unknown>(
        compare(before, after).map(({ severity, path }) =>
          `${severity} ${path.join(".")}`
        ),
        expected,
      );
    }
    assertStringIncludes(compare(rows, refs)[0]!.message, "describe it again");
  });

  it("refuses a position past the table, no nodes, and kept elements, but not a lone node", () => {
    const read = (rows: s.InputOf<typeof Table>) =>
      s.decode(Site, unwrap(s.encode(Table, rows)));
    const { kind, path } = errorOf(read([{ id: 0, links: [1] }]));
    assertEquals([kind, path, errorOf(read([])).kind], ["invalid-value", [
      0,
      "links",
      0,
    ], "missing-field"]);
    assert(read([{ id: 0, links: [] }, { id: 1, links: [0] }]).ok);
    const newer = unwrap(
      s.fromVector(Site, [plainPack([0, plainPack([]), 1])], {
        keepUnknown: true,
      }),
    );
    for (const schema of [Site, compile(Site)]) {
      assertEquals(errorOf(s.encode(schema, newer)).kind, "invalid-value");
    }
  });

  it("has no ref where it would be looked into or copied", () => {
    for (
      const field of [
        (ref) => s.refine(s.array(ref), Boolean),
        (ref) =>
          s.transform(s.doc(ref, ""), { decode: Object, encode: Object }),
        (ref) => s.optional(s.array(ref), []),
        (ref) => s.set(ref),
        (ref) => s.map(ref, s.uint),
      ] as ((ref: s.Schema<object>) => s.Schema<unknown, never>)[]
    ) {
      assertThrows(
        () => s.graph<object>((ref) => s.record({ a: field(ref) })),
        TypeError,
        "ref cannot be",
      );
    }
    assertThrows(
      () => s.graph<object>((ref) => s.array(ref)),
      TypeError,
      "record, a tagged or a coded",
    );
  });
});
