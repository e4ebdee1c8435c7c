import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";

type Link = { next: Link[] };

const Links = s.graph<Link>((ref) => s.record({ next: s.array(ref) }));
const copy = (root: Link) =>
  unwrap(s.decode(Links, unwrap(s.encode(Links, root))));

describe("a graph of a million", () => {
  it("nodes in one chain needs no stack", () => {
    let chain: Link = { next: [] };
    for (let i = 1; i < 1e6; i++) chain = { next: [chain] };
    let length = 0;
    for (let link: Link | undefined = copy(chain); link; link = link.next[0]) {
      length++;
    }
    assertEquals(length, 1e6);
  });

  it("refs to one node does not expand", () => {
    const { next } = copy({ next: new Array(1e6).fill({ next: [] }) });
    assert(next.length === 1e6 && next.every((link) => link === next[0]));
  });
});
