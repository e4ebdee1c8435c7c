import { unwrap } from "../core/result.ts";
import type { Change } from "../reflect/compare/comparison.ts";
import {
  type Description,
  routePartsOf,
} from "../reflect/description/format.ts";
import { rebuild } from "../reflect/description/from_description.ts";
import { endpointsOf } from "../schema/route.ts";
import { compareNames } from "./compare_names.ts";
import { emitCpp } from "./cpp/emit.ts";
import { CPP_SPELLING, isCppNamespace } from "./cpp/names.ts";
import { emitGo } from "./go/emit.ts";
import { GO_SPELLING, isGoPackage } from "./go/names.ts";
import { type Declaration, declarationsOf } from "./model.ts";
import { namingOf } from "./names.ts";

export const LANGUAGES = {
  go: {
    title: "Go",
    emit: emitGo,
    spelling: GO_SPELLING,
    isPackage: isGoPackage,
    example: "orders",
  },
  cpp: {
    title: "C++",
    emit: emitCpp,
    spelling: CPP_SPELLING,
    isPackage: isCppNamespace,
    example: "shop::orders",
  },
} as const;

export type Language = keyof typeof LANGUAGES;

export interface GenerateOptions {
  /** For Go: add the JSON form. */
  json?: boolean;
  /** Gets a sentence for each name that had to take a number. */
  warn?(warning: string): void;
}

/** One stand-alone file. It throws if the schemas can have no types. */
export function generate(
  language: Language,
  description: Description,
  packageName: string,
  { json = false, warn }: GenerateOptions = {},
): string {
  const { emit, spelling } = LANGUAGES[language];
  return explaining(() => {
    const declarations = modelOf(description);
    const { of, warnings } = namingOf(declarations, spelling);
    for (const warning of warnings) warn?.(warning);
    const services = [...unwrap(rebuild(description)).services.values()];
    const hasStreams = services.flatMap(endpointsOf).some(({ route }) =>
      route.stream
    );
    return emit(of, packageName, { json, hasStreams });
  });
}

/** The changes that break code which uses the generated names. */
export function compareGenerated(
  language: Language,
  before: Description,
  after: Description,
): Change[] {
  const { spelling, title } = LANGUAGES[language];
  return explaining(() =>
    compareNames(modelOf(before), modelOf(after), spelling, title)
  );
}

function modelOf(description: Description): Declaration[] {
  const rebuilt = unwrap(rebuild(description));
  return declarationsOf(rebuilt.schemas, routePartsOf(rebuilt));
}

function explaining<T>(run: () => T): T {
  try {
    return run();
  } catch (thrown) {
    const cause = thrown instanceof RangeError
      ? "the types nest too deeply"
      : (thrown as Error).message;
    throw new Error(`Cannot generate code: ${cause}`);
  }
}
