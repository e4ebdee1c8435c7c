// All that description format 2 holds. graphs.json and description.json describe them.

import * as s from "@nir3x/variantvector/schema";
import { service } from "@nir3x/variantvector/service";

const Id = s.doc(s.constrain(s.u64, { min: 1n }), "An id.");
const Note = s.record({
  id: Id,
  text: s.constrain(s.string, { minLength: 1, maxLength: 20 }),
  stars: s.optional(s.constrain(s.uint, { max: 5 }), 3),
  grade: s.optional(s.enumOf(["A+", "A", "A-"]), "A"),
});
const Event = s.tagged("type", {
  other: s.record({ count: s.optional(s.uint, 7) }),
  added: Note,
}, { unknown: "other" });
const Key = s.union({ none: s.record({}), id: Id }, { unknown: "none" });

const notes = service({
  get: {
    method: "GET",
    doc: "Gets a note.",
    input: Id,
    output: Note,
    errors: {
      gone: { status: 410, doc: "It was removed.", data: s.date("compact") },
    },
  },
  add: { input: s.pick(Note, ["text"]), output: Id },
  clear: {},
  crash: { output: s.uint },
  watch: {
    method: "GET",
    input: s.uint,
    stream: Event,
    errors: { tooMany: { status: 429, data: s.uint } },
  },
}, { errors: { unauthorized: { status: 401 } } });

export const subjects = {
  Note,
  Event,
  Key,
  Patch: s.partial(s.omit(Note, ["id"])),
  greet: { input: s.record({ name: s.string }), output: s.string },
  notes,
};

export interface Folder {
  name: string;
  parent?: Folder;
  children: Folder[];
}

export const Folders = s.graph<Folder>((ref) =>
  s.record({ name: s.string, parent: s.optional(ref), children: s.array(ref) })
);

type Term = { op: "one" } | { op: "add"; left: Term; right: Term };

export const Terms = s.graph<Term>((ref) =>
  s.tagged("op", {
    one: s.record({}),
    add: s.record({ left: ref, right: ref }),
  })
);
