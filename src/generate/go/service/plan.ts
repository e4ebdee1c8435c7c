// The names that a file gains for its services. They are claimed last, so that no other name moves.

import { describe } from "../../../reflect/description/describe.ts";
import { Scope } from "../../../reflect/description/scope.ts";
import {
  endpointsOf,
  type ErrorData,
  type Errors,
  isGroup,
  type ServiceData,
  type ServiceRoute,
} from "../../../schema/route.ts";
import { quoted } from "../../text.ts";
import { GO_NAME_RULES } from "../names.ts";

export interface ErrorPlan extends ErrorData {
  kind: string;
  type: string;
  /** Where it is declared, such as `shop.getProduct.errors.notFound`. That names its data too. */
  place: string;
}

export interface RoutePlan {
  /** Such as `shop.admin.ban`. */
  place: string;
  names: readonly string[];
  route: ServiceRoute;
  method: string;
  /** Its own and those of its group. */
  errors: ErrorPlan[];
}

export interface ServicePlan {
  name: string;
  server: string;
  handler: string;
  client: string;
  routes: RoutePlan[];
  /** The method of each guard. */
  guards: Map<string, string>;
  /** The errors of the whole service. */
  common: ErrorPlan[];
  /** One error for each Go type. */
  errorTypes: ErrorPlan[];
}

export interface ServicesPlan {
  problem: string;
  replyHeader: string;
  services: ServicePlan[];
  /** Each name, by what it stands for. A method's name follows that of its service. */
  names: Map<string, string>;
  warnings: string[];
}

/** The client's fields, and methods of which `go vet` expects another signature. */
const RESERVED_METHODS =
  "BaseURL HTTPClient Header GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML UnreadByte UnreadRune WriteByte"
    .split(" ");

/** `taken` are the names that the file has without its services. */
export function planServices(
  services: Map<string, ServiceData>,
  taken: string[],
): ServicesPlan {
  const types = new Scope([...GO_NAME_RULES.reservedTypes, ...taken]);
  const names = new Map<string, string>();
  const warnings: string[] = [];

  function claim(meaning: string, words: string[], scope = types): string {
    const wish = GO_NAME_RULES.type(words);
    const name = scope.claim(wish);
    if (name !== wish) {
      warnings.push(
        `${quoted(meaning)} is called ${name}, since ${wish} is taken`,
      );
    }
    names.set(meaning, name);
    return name;
  }

  function planErrors(
    name: string,
    service: ServiceData,
  ): Map<string, ErrorPlan> {
    const declared = declarationsIn([], service);
    const plans = new Map<string, ErrorPlan>();
    const shared = new Map<string, string>();
    for (const { owner, kind, error, identity } of declared) {
      const place = [name, ...owner, "errors", kind].join(".");
      const differs = declared.some((other) =>
        other.kind === kind && other.identity !== identity
      );
      const type = shared.get(kind) ??
        claim(place, [name, ...differs ? owner : [], kind, "error"]);
      if (!differs) shared.set(kind, type);
      names.set(place, type);
      plans.set([...owner, kind].join("/"), { ...error, kind, type, place });
    }
    return plans;
  }

  function planService(name: string, service: ServiceData): ServicePlan {
    const [server, handler, client] = ["server", "handler", "client"].map((
      role,
    ) => claim(`${name} ${role}`, [name, role])) as [string, string, string];
    const errors = planErrors(name, service);
    const errorsOf = (owner: readonly string[], kinds: string[]): ErrorPlan[] =>
      kinds.flatMap((kind) => errors.get([...owner, kind].join("/")) ?? []);
    const methods = new Scope(RESERVED_METHODS);
    function claimMethod(meaning: string, words: string[]): string {
      const method = claim(meaning, words, methods);
      names.set(meaning, `${server}.${method}`);
      return method;
    }
    const routes = endpointsOf(service).map(({ names, route, errors }) => {
      const place = [name, ...names].join(".");
      const kinds = Object.keys(errors);
      return {
        place,
        names,
        route,
        method: claimMethod(place, [...names]),
        errors: [
          ...errorsOf(names, kinds),
          ...names.length > 1 ? errorsOf([names[0]!], kinds) : [],
        ],
      };
    });
    const guards = new Set(routes.flatMap(({ route }) => route.guard ?? []));
    return {
      name,
      server,
      handler,
      client,
      routes,
      guards: new Map(
        [...guards].sort().map((
          guard,
        ) => [guard, claimMethod(`${name} guard ${guard}`, ["guard", guard])]),
      ),
      common: errorsOf([], Object.keys(service.errors)),
      errorTypes: [
        ...new Map([...errors.values()].map((error) => [error.type, error]))
          .values(),
      ],
    };
  }

  const problem = claim("Problem", ["problem"]);
  const replyHeader = claim("ReplyHeader", ["replyHeader"]);
  return {
    problem,
    replyHeader,
    services: Array.from(
      services,
      ([name, service]) => planService(name, service),
    ),
    names,
    warnings,
  };
}

interface Declared {
  /** The group or the route that declares it, or nothing for the service. */
  owner: string[];
  kind: string;
  error: ErrorData;
  /** Equal for errors of one status and one schema. */
  identity: string;
}

/** The errors of a service, its groups and its routes. One that an outer service has too is that one's. */
function declarationsIn(
  owner: string[],
  member: ServiceData | ServiceRoute,
  outer: Errors = {},
): Declared[] {
  const own = Object.entries(member.errors ?? {})
    .filter(([kind]) => !Object.hasOwn(outer, kind))
    .map(([kind, error]) => ({
      owner,
      kind,
      error,
      identity: JSON.stringify([
        error.status,
        error.data && describe({ data: error.data }),
      ]),
    }));
  const inner = Object.entries(isGroup(member) ? member.routes : {}).flatMap(
    ([name, each]) =>
      declarationsIn([...owner, name], each, { ...outer, ...member.errors }),
  );
  return [...own, ...inner];
}
