import { mustBe } from "../core/errors.ts";
import { unwrap } from "../core/result.ts";
import { JSON_TYPE, PROBLEM_TYPE } from "../edge/media_types.ts";
import type { InputResult } from "../edge/server/source.ts";
import { describe } from "../reflect/description/describe.ts";
import {
  rebuild,
  type Rebuilt,
} from "../reflect/description/from_description.ts";
import { JsonSchemaWriter } from "../reflect/json_schema/json_schema.ts";
import type { JsonObject } from "../reflect/json_schema/scalar_schemas.ts";
import {
  type Endpoint,
  endpointsOf,
  type ErrorData,
  isGroup,
} from "../schema/route.ts";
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
function openApi(service: Service, info: Info): { [key: string]: Json } {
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
  const schemas = new JsonSchemaWriter(rebuilt, "OpenAPI");
  const paths = endpointsOf(service).map((
    endpoint,
  ) => [`/${endpoint.names.join("/")}`, pathOf(endpoint, schemas)]);
  const tags = Object.entries(service.routes).filter(([, member]) =>
    isGroup(member)
  ).map(([name]) => ({ name }));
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
    ...tags.length > 0 && { tags },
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

/** Listed in full, so that a generated client can tell a declared error by its kind. */
const BUILT_IN_KINDS = Object.keys(
  {
    "truncated": 1,
    "overflow": 1,
    "unknown-index": 1,
    "limit-exceeded": 1,
    "invalid-utf8": 1,
    "non-canonical": 1,
    "trailing-bytes": 1,
    "invalid-input": 1,
    "type-mismatch": 1,
    "missing-field": 1,
    "invalid-value": 1,
    "out-of-range": 1,
    "invalid-string": 1,
    "read-failed": 1,
    "unsupported-media-type": 1,
    "invalid-query": 1,
    "unknown-route": 1,
    "method-not-allowed": 1,
    "internal-error": 1,
  } satisfies
    & Record<(InputResult & { ok: false })["error"]["kind"], 1>
    & Record<string, 1>,
);

function builtInProblem(): JsonObject {
  return objectOf(
    {
      kind: { type: "string", enum: [...BUILT_IN_KINDS] },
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
  endpoint: Endpoint,
  schemas: JsonSchemaWriter,
): JsonObject {
  const { names, route } = endpoint;
  const name = names.join(".");
  const input = route.input && schemas.message(route.input, "input");
  const operation = {
    ...route.doc !== undefined && { description: route.doc },
    ...names.length > 1 && { tags: [names[0]!] },
    responses: responsesOf(endpoint, schemas),
  };
  // Generators take a parameter with `content` for an object, and then send it as "[object Object]".
  const query: JsonObject = input
    ? {
      description:
        "The input, as the text that JSON.stringify gives. The POST takes it as a typed body.",
      schema: {
        type: "string",
        contentMediaType: JSON_TYPE,
        contentSchema: input,
      },
    }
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
          parameters: [{
            name: "json",
            in: "query",
            required: Boolean(input),
            ...query,
          }],
          ...operation,
        },
      },
  };
}

function responsesOf(
  { route, errors: declared }: Endpoint,
  schemas: JsonSchemaWriter,
): JsonObject {
  const errors = Object.entries(declared);
  const problemOf = (
    [kind, { status, data, doc }]: [string, ErrorData],
  ): JsonObject => ({
    ...doc !== undefined && { description: doc },
    ...objectOf({
      kind: { type: "string", const: kind },
      status: { type: "integer", const: status },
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

// Without an export list, a declaration file would export the private types too.
export { openApi };
