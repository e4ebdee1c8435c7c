// Standard Schema's `validate`.

import { DEFAULT_MAX_DEPTH } from "../core/options.ts";
import { UINT } from "../core/variant.ts";
import { Reader } from "../wire/reader.ts";
import { releaseWriter, takeWriter, Writer } from "../wire/writer.ts";
import { readMessage } from "./decode.ts";
import { Decoding, FAILED, OWN_BYTES } from "./decoding.ts";
import {
  Encoding,
  NOT_VALID,
  type Objection,
  type Survey,
} from "./encoding.ts";
import { pathOf, type Place } from "./errors.ts";
import type { Node } from "./node.ts";

const MOST_ISSUES = 100;

export function validate(node: Node, value: unknown): object {
  const writer = takeWriter();
  const encoding = new Encoding(writer, DEFAULT_MAX_DEPTH);
  encoding.isValidating = true;
  const bytes = encoding.message(node, value) && writer.copy();
  releaseWriter(writer);
  const decoding = bytes &&
    new Decoding(
      new Reader(bytes, {
        ...OWN_BYTES,
        copy: true,
        extras: "keep",
        // So that the checks are as strict as in writing.
        sender: "caller",
      }),
    );
  const decoded = decoding ? readMessage(decoding, node) : FAILED;
  if (decoded !== FAILED) return { value: decoded };

  const issues = new IssueList().of(node, value);
  if (issues.length > 0) return { issues };
  // Only decoding finds some faults, such as keys that a hook makes equal.
  const { kind, path } = (decoding || encoding).failure().error;
  return { issues: [{ kind, path, message: NOT_VALID }] };
}

const asSentence = (text: string): string =>
  text.replace(/^./, (first) => first.toUpperCase());

/** Notes the fault of a field or an item, and writes a zero in its place. */
class IssueList extends Encoding implements Survey {
  override survey: Survey = this;
  override staysPlain = true;
  override isValidating = true as const;
  place: Place | undefined;
  readonly issues: object[] = [];

  constructor() {
    super(new Writer(), DEFAULT_MAX_DEPTH);
  }

  of(node: Node, value: unknown): object[] {
    if (!this.message(node, value)) this.#noteFault();
    return this.issues;
  }

  override member(
    node: Pick<Node, "write">,
    parent: object,
    key: string | number,
    isField?: boolean,
  ): boolean {
    const { depth, place, writer } = this;
    const start = writer.position;
    this.place = { outer: place, step: key };
    let isWritten = super.member(node, parent, key, isField);
    if (!isWritten && this.#noteFault()) {
      this.depth = depth;
      writer.position = start;
      isWritten = writer.header(UINT, 0, 0);
    }
    this.place = place;
    return isWritten;
  }

  #noteFault(): boolean {
    if (this.issues.length === MOST_ISSUES) return false;
    const { kind, message } = this.fault ?? this.writer.fault!;
    const { path } = this.failure().error;
    this.fault = this.trail = undefined;
    return this.note({ reason: asSentence(message), path }, kind);
  }

  note(
    { reason: message, path: steps }: Objection,
    kind = "invalid-value",
  ): boolean {
    const path = [...pathOf(this.place), ...steps];
    return this.issues.length < MOST_ISSUES &&
      this.issues.push({ kind, path, message }) < MOST_ISSUES;
  }
}
