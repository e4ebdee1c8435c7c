import { handler } from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";

export default {
  fetch: handler({ input: s.uint, output: s.uint }, (n) => n, { timeout: 300 }),
};
