// Reads a record in one loop over a table of field codes. The commonest elements
// are read in place; any other goes to its field's own step, which alone
// decides what is an error.

import { STRING, UINT } from "../core/variant.ts";
import { FAILED, type Input } from "./input.ts";
import type { Member, Node, Steps } from "./node.ts";

const OTHER = 0;
const AS_STRING = 1;
const AS_UINT = 2;
const AS_BOOL = 3;

const CODES: Partial<Record<Node["kind"], number>> = {
  string: AS_STRING,
  uint: AS_UINT,
  bool: AS_BOOL,
};

export function fieldReader(members: readonly Member[]): Steps["read"] {
  const fields = members.map(({ name, node }) => ({
    name,
    node,
    read: node.read,
    code: CODES[node.kind === "optional" ? node.inner.kind : node.kind] ??
      OTHER,
    isInherited: name in Object.prototype,
  }));
  return (input: Input) => {
    const { reader } = input;
    const outerEnd = reader.end;
    const count = input.enter();
    if (count < 0) return FAILED;
    const { source, end } = reader;
    const object: Record<string, unknown> = {};
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i]!;
      const { code } = field;
      const at = reader.position;
      let value: unknown;
      if (i >= count) {
        value = input.missing(field.node);
        if (value !== undefined && value !== FAILED && !input.weigh(1)) {
          value = FAILED;
        }
      } else if (code === AS_STRING && at < end && source[at] === STRING) {
        reader.position = at + 1;
        value = reader.string() ?? FAILED;
      } else if (
        code >= AS_UINT && at + 1 < end && source[at] === UINT &&
        source[at + 1]! < (code === AS_BOOL ? 2 : 0x80)
      ) {
        value = code === AS_BOOL ? source[at + 1] === 1 : source[at + 1];
        reader.position = at + 2;
      } else value = field.read(input);
      if (value === FAILED) return input.within(i, field.name);
      if (value === undefined) continue;
      if (field.isInherited) defineOwn(object, field.name, value);
      else object[field.name] = value;
    }
    return input.skip(fields.length, count)
      ? input.leave(outerEnd, object)
      : FAILED;
  };
}

/** Assigning would run the `__proto__` setter, or fail on a frozen prototype. */
export function defineOwn(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
