import { unwrap } from "../core/result.ts";
import type { Description } from "../reflect/description/format.ts";
import { rebuild } from "../reflect/description/from_description.ts";
import { emitCpp } from "./cpp/emit.ts";
import { isCppNamespace } from "./cpp/names.ts";
import { emitGo, isGoPackage } from "./go/emit.ts";
import { declarationsOf } from "./model.ts";

export const LANGUAGES = {
  go: { emit: emitGo, isPackage: isGoPackage, example: "orders" },
  cpp: { emit: emitCpp, isPackage: isCppNamespace, example: "shop::orders" },
} as const;

/** One stand-alone file. It throws if the schemas can have no types. */
export function generate(
  language: keyof typeof LANGUAGES,
  description: Description,
  packageName: string,
): string {
  const { schemas } = unwrap(rebuild(description));
  try {
    return LANGUAGES[language].emit(declarationsOf(schemas), packageName);
  } catch (thrown) {
    const cause = thrown instanceof RangeError
      ? "the types nest too deeply"
      : (thrown as Error).message;
    throw new Error(`Cannot generate code: ${cause}`);
  }
}
