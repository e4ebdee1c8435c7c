// Graphs and open unions. mapping.json has the bytes and the JSON form of each.

import * as s from "@nir3x/variantvector/schema";
import { type Folder, Folders, subjects, Terms } from "./schemas.ts";

const root: Folder = { name: "/", children: [] };
const home: Folder = { name: "home", parent: root, children: [] };
root.children.push(home, { name: "link", parent: root, children: [home] });

const one = { op: "one" };
const two = { op: "add", left: one, right: one };
const note = { id: 7n, text: "tea", stars: 4, grade: "A+" };

// deno-fmt-ignore
export const VALUES: Record<string, readonly [s.Schema<unknown, never>, unknown]> = {
  cycles: [Folders, root],
  sharing: [Terms, { op: "add", left: two, right: two }],
  nestedGraphs: [s.tuple([s.uint, s.array(Terms)]), [1, [one, two]]],
  note: [subjects.Note, note],
  patch: [subjects.Patch, { stars: 0 }],
  openTagged: [subjects.Event, { type: "added", ...note }],
  itsUnknownCase: [subjects.Event, { type: "other", count: 1 }],
  openUnion: [subjects.Key, { kind: "id", value: 2n ** 64n - 1n }],
};
