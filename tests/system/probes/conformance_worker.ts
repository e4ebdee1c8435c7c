import { runPortableChecks } from "../../support/portable_checks.ts";

function allowsEval(): boolean {
  try {
    return new Function("return true")();
  } catch {
    return false;
  }
}

export default {
  fetch: async () =>
    Response.json({ ...await runPortableChecks(), allowsEval: allowsEval() }),
};
