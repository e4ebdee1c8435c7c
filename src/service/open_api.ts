import { mustBe } from "../core/errors.ts";
import { unwrap } from "../core/result.ts";
import { JSON_TYPE, PROBLEM_TYPE } from "../edge/media_types.ts";
import { describe } from "../reflect/description/describe.ts";
import {
  rebuild,
  type Rebuilt,
} from "../reflect/description/from_description.ts";
import { JsonSchemaWriter } from "../reflect/json/json_schema.ts";
import type { JsonObject } from "../reflect/json/scalar_schemas.ts";
import type { ErrorData, Errors, RouteData } from "../schema/route.ts";
import type { Json } from "../schema/types.ts";
import { dataOf } from "./definition.ts";
import { JSON_STREAM_TYPE } from "./protocol.ts";
import type { Service } from "./types.ts";

/** @internal */
type Info = {
  title: string;
  version: string;
  /** The base URLs, each with the service's prefix. */
  servers?:
    | readonly (string | {
      readonly url: string;
      readonly description?: string;
    })[]
    | undefined;
};

/**
 * An OpenAPI 3.1 document of a service's JSON side.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { openApi, service } from "@nir3x/variantvector/service";
 *
 * const notes = service({ get: { input: s.uint, output: s.string } });
 * export const text = JSON.stringify(openApi(notes, { title: "Notes", version: "1.0.0" }));
 * ```
 *
 * @throws {TypeError} If it is given no service, no title or no version.
 */
export function openApi(service: Service, info: Info): { [key: string]: Json } {
  dataOf(service);
  for (const key of ["title", "version"] as const) {
    if (typeof info?.[key] !== "string") {
      throw new TypeError(mustBe(key, "a string", info?.[key]));
    }
  }
  return documentOf(unwrap(rebuild(describe({ api: service }))), "api", info);
}

/** The description's other schemas lend their names to the components. */
export function documentOf(
  rebuilt: Rebuilt,
  serviceName: string,
  { title, version, servers }: Info,
): JsonObject {
  const service = rebuilt.services.get(serviceName)!;
  const schemas = new JsonSchemaWriter(
    rebuilt,
    "#/components/schemas/",
    (side) => side === "input" ? "Input" : "",
  );
  const paths = Object.entries(service.routes).map((
    [name, route],
  ) => [`/${name}`, pathOf(name, route, service.errors, schemas)]);
  return {
    openapi: "3.1.0",
    info: { title, version },
    // A path starts with a slash of its own.
    ...servers &&
      {
        servers: servers.map((server) =>
          typeof server === "string" ? { url: server } : server
        ).map((server) => ({
          ...server,
          url: server.url.replace(/(?<=.)\/$/, ""),
        })),
      },
    paths: Object.fromEntries(paths),
    components: { schemas: schemas.definitions() },
  };
}

const contentOf = (type: string, schema: Json): JsonObject => ({
  content: { [type]: { schema } },
});

function objectOf(
  properties: JsonObject,
  optional: JsonObject = {},
): JsonObject {
  return {
    type: "object",
    properties: { ...properties, ...optional },
    required: Object.keys(properties),
  };
}

/** One of the protocol's own, whose kinds never are identifiers but for two. */
function builtInProblem(): JsonObject {
  return objectOf(
    {
      kind: { type: "string", pattern: "-|^(truncated|overflow)$" },
      status: { type: "integer" },
      detail: { type: "string" },
    },
    {
      path: {
        type: "array",
        items: { anyOf: [{ type: "string" }, { type: "integer" }] },
      },
      offset: { type: "integer" },
    },
  );
}

function pathOf(
  name: string,
  route: RouteData,
  shared: Errors,
  schemas: JsonSchemaWriter,
): JsonObject {
  const input = route.input && schemas.message(route.input, "input");
  const operation = {
    ...route.doc !== undefined && { description: route.doc },
    responses: responsesOf(route, shared, schemas),
  };
  const query = input
    ? contentOf(JSON_TYPE, input)
    : { allowEmptyValue: true, schema: { type: "string", const: "" } };
  return {
    // A route without input has a body too, since clients send a Content-Type only with one.
    post: {
      operationId: name,
      requestBody: {
        required: true,
        ...contentOf(JSON_TYPE, input ?? { type: "object" }),
      },
      ...operation,
    },
    ...route.method &&
      {
        get: {
          operationId: `${name}-get`,
          parameters: [{ name: "json", in: "query", required: true, ...query }],
          ...operation,
        },
      },
  };
}

function responsesOf(
  route: RouteData,
  shared: Errors,
  schemas: JsonSchemaWriter,
): JsonObject {
  const errors = Object.entries({ ...shared, ...route.errors });
  const problemOf = (
    [kind, { status, data, doc }]: [string, ErrorData],
  ): JsonObject => ({
    ...doc !== undefined && { description: doc },
    ...objectOf({
      kind: { const: kind },
      status: { const: status },
      detail: { type: "string" },
      ...data &&
        {
          data: schemas.message(data, "output"),
          bytes: { type: "string", contentEncoding: "base64" },
        },
    }),
  });
  const anyOf = (choices: Json[]): Json =>
    choices.length === 1 ? choices[0]! : { anyOf: choices };

  const responses: JsonObject = {};
  if (route.stream) {
    const frames = [
      objectOf({ value: schemas.message(route.stream, "output") }),
      objectOf({ end: { const: true } }),
      objectOf({ error: anyOf([...errors.map(problemOf), builtInProblem()]) }),
      { type: "object", maxProperties: 0 },
    ];
    responses[200] = {
      description:
        "One JSON object on each line. The last is an end or an error.",
      ...contentOf(JSON_STREAM_TYPE, anyOf(frames)),
    };
  } else if (route.output) {
    responses[200] = {
      description: "Success",
      ...contentOf(JSON_TYPE, schemas.message(route.output, "output")),
    };
  } else responses[204] = { description: "Success" };

  for (const status of new Set(errors.map(([, error]) => error.status))) {
    const chosen = errors.filter(([, error]) => error.status === status);
    const builtIn = BUILT_IN_STATUSES.includes(status)
      ? [builtInProblem()]
      : [];
    responses[status] = {
      description: chosen.map(([kind]) => kind).join(", "),
      ...contentOf(PROBLEM_TYPE, anyOf([...chosen.map(problemOf), ...builtIn])),
    };
  }
  return {
    ...responses,
    default: {
      description: "Bad input, or a fault of the server",
      ...contentOf(PROBLEM_TYPE, builtInProblem()),
    },
  };
}

/** Those that a sound call of a route can meet. */
const BUILT_IN_STATUSES = [400, 408, 413, 415, 500];
