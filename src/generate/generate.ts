import { unwrap } from "../core/result.ts";
import type { Change } from "../reflect/compare/comparison.ts";
import {
  type Description,
  routePartsOf,
} from "../reflect/description/format.ts";
import { rebuild } from "../reflect/description/from_description.ts";
import { endpointsOf } from "../schema/route.ts";
import { compareNames, compareServiceNames } from "./compare_names.ts";
import { emitCpp } from "./cpp/emit.ts";
import { CPP_NAME_RULES, isCppNamespace } from "./cpp/names.ts";
import { emitGo, globalNames } from "./go/emit.ts";
import { GO_NAME_RULES, isGoPackage } from "./go/names.ts";
import { planServices } from "./go/service/plan.ts";
import { type Declaration, declarationsOf } from "./model.ts";
import { namingOf } from "./names.ts";

export const LANGUAGES = {
  go: {
    title: "Go",
    emit: emitGo,
    rules: GO_NAME_RULES,
    isPackage: isGoPackage,
    example: "orders",
  },
  cpp: {
    title: "C++",
    emit: emitCpp,
    rules: CPP_NAME_RULES,
    isPackage: isCppNamespace,
    example: "shop::orders",
  },
} as const;

export type Language = keyof typeof LANGUAGES;

export interface GenerateOptions {
  /** For Go: add the JSON form. */
  json?: boolean;
  /** For Go: add a client and a handler for each service. */
  service?: boolean;
  /** Gets a sentence for each name that had to take a number. */
  warn?(warning: string): void;
}

/** One stand-alone file. It throws if the schemas can have no types. */
export function generate(
  language: Language,
  description: Description,
  packageName: string,
  { json = false, service = false, warn }: GenerateOptions = {},
): string {
  const { emit, rules } = LANGUAGES[language];
  return explaining(() => {
    const declarations = modelOf(description);
    const { of, warnings } = namingOf(declarations, rules);
    const { services } = unwrap(rebuild(description));
    if (service && services.size === 0) {
      throw new TypeError(
        "there is no service; export one, or leave out --service",
      );
    }
    const plan = service ? planServices(services, globalNames(of)) : undefined;
    for (const warning of [...warnings, ...plan?.warnings ?? []]) {
      warn?.(warning);
    }
    const hasStreams = [...services.values()].flatMap(endpointsOf).some((
      { route },
    ) => route.stream);
    return emit(of, packageName, { json, hasStreams, plan });
  });
}

/** The changes that break code which uses the generated names. */
export function compareGenerated(
  language: Language,
  before: Description,
  after: Description,
): Change[] {
  const { rules, title } = LANGUAGES[language];
  return explaining(() =>
    compareNames(modelOf(before), modelOf(after), rules, title)
  );
}

/** The same for the names that Go gains for services. */
export function compareGoServices(
  before: Description,
  after: Description,
): Change[] {
  const namesOf = (description: Description): Map<string, string> =>
    planServices(
      unwrap(rebuild(description)).services,
      globalNames(namingOf(modelOf(description), GO_NAME_RULES).of),
    ).names;
  return explaining(() => compareServiceNames(namesOf(before), namesOf(after)));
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
