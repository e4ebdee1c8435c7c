// Reads the fallbacks of a description, which may hold fallbacks themselves and
// so stand for far more than their text.

import { DEFAULT_MAX_DEPTH, DEFAULTS } from "../../core/options.ts";
import { messageOfJson } from "../../json/from_json.ts";
import { JsonDecoding } from "../../json/json_decoding.ts";
import { readMessage } from "../../schema/decode.ts";
import { FAILED } from "../../schema/decoding.ts";
import type { Node } from "../../schema/node.ts";
import type { Site } from "./site.ts";

/** The most elements that all fallbacks together may stand for. */
const MOST_WEIGHT = 2 ** 20;

export class Fallbacks {
  readonly #site: Site;
  #weight = 0;

  constructor(site: Site) {
    this.#site = site;
  }

  bytesOf(inner: Node, json: unknown): Uint8Array {
    const message = messageOfJson(inner, json, {
      maxElements: Math.max(0, MOST_WEIGHT - this.#weight),
      maxWeight: Math.max(0, MOST_WEIGHT - this.#weight),
      maxDepth: DEFAULT_MAX_DEPTH,
    });
    return message.ok
      ? message.value
      : this.#site.fail(`the fallback does not fit: ${message.error.message}`);
  }

  check(inner: Node, bytes: Uint8Array): void {
    const decoding = new JsonDecoding(bytes, {
      ...DEFAULTS,
      maxWeight: MOST_WEIGHT - this.#weight,
    });
    const isRead = readMessage(decoding, inner) !== FAILED;
    this.#weight += decoding.elements + decoding.weight;
    if (this.#weight > MOST_WEIGHT) {
      this.#site.fail(
        `the fallbacks stand for over ${MOST_WEIGHT} elements`,
        "limit-exceeded",
      );
    }
    if (!isRead) {
      this.#site.fail(
        `the fallback does not fit, or needs itself: ${
          decoding.reader.fault!.message
        }`,
      );
    }
  }
}
