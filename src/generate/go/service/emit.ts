// The interface, the handler, the client and the errors of each service.

import { Scope } from "../../../reflect/description/scope.ts";
import { aboutDoc, comment } from "../../comments.ts";
import { literal, quoted } from "../../text.ts";
import { GO_NAME_RULES } from "../names.ts";
import type {
  ErrorPlan,
  RoutePlan,
  ServicePlan,
  ServicesPlan,
} from "./plan.ts";

/** The Go type of a part of a route, such as `shop.getProduct.input`, and its `vvForm`. */
export type RouteParts = (place: string) => { type: string; form: string };

export interface ServiceCode {
  exported: string[];
  internal: string[];
}

export function emitServices(
  plan: ServicesPlan,
  parts: RouteParts,
  json: boolean,
): ServiceCode {
  const tables = new Scope();
  const emitters = plan.services.map((service) =>
    new ServiceEmitter(service, parts, json, tables)
  );
  return {
    exported: emitters.flatMap((emitter) => emitter.exported()),
    internal: emitters.flatMap((emitter) => emitter.internal()),
  };
}

class ServiceEmitter {
  readonly #service: ServicePlan;
  readonly #parts: RouteParts;
  readonly #json: boolean;
  /** The variables that hold the routes. */
  readonly #tables: Map<RoutePlan, string>;

  constructor(
    service: ServicePlan,
    parts: RouteParts,
    json: boolean,
    tables: Scope,
  ) {
    this.#service = service;
    this.#parts = parts;
    this.#json = json;
    this.#tables = new Map(
      service.routes.map((
        route,
      ) => [
        route,
        tables.claim(
          `vvRoute${GO_NAME_RULES.type([service.name])}${route.method}`,
        ),
      ]),
    );
  }

  exported(): string[] {
    const { routes, errorTypes } = this.#service;
    return [
      this.#server(),
      this.#handler(),
      this.#client(),
      ...routes.map((route) => this.#clientMethod(route)),
      ...errorTypes.map((error) => this.#errorType(error)),
    ];
  }

  internal(): string[] {
    return [
      this.#dispatch(),
      ...this.#service.routes.map((route) => this.#table(route)),
    ];
  }

  /** The types of a route's parts, where it has them. */
  #typesOf(
    { place, route }: RoutePlan,
  ): Record<"input" | "output" | "stream", string | undefined> {
    const typeOf = (part: "input" | "output" | "stream") =>
      route[part] && this.#parts(`${place}.${part}`).type;
    return {
      input: typeOf("input"),
      output: typeOf("output"),
      stream: typeOf("stream"),
    };
  }

  #signature(route: RoutePlan, callback: string): string {
    const { input, output, stream } = this.#typesOf(route);
    return `${route.method}(ctx context.Context${
      input ? `, input ${input}` : ""
    }${stream ? `, ${callback} func(${stream}) error` : ""}) ${
      output ? `(${output}, error)` : "error"
    }`;
  }

  #about(plan: RoutePlan, verb: string): string {
    const { names, route, method, errors } = plan;
    const types = [...errors, ...this.#service.common].map(({ type }) => type);
    return `${method} ${verb} the route ${quoted(names.join("."))}.${
      aboutDoc(route.doc)
    }${
      types.length > 0 ? ` Its declared errors are ${types.join(", ")}.` : ""
    }`;
  }

  #server(): string {
    const { name, server, routes, guards } = this.#service;
    const methods = [
      ...routes.map((route) =>
        `${
          comment(
            "\t// ",
            this.#about(route, "answers") +
              (route.route.guard
                ? ` It runs after ${guards.get(route.route.guard)}.`
                : "") +
              (route.route.stream
                ? " It should return once send fails or ctx is done."
                : ""),
          )
        }\n\t${this.#signature(route, "send")}`
      ),
      ...Array.from(guards, ([guard, method]) =>
        `${
          comment(
            "\t// ",
            `${method} is the guard ${
              quoted(guard)
            }. It runs before the body is read. To let the call in, it gives the route's context, which it derives from that of r.`,
          )
        }\n\t${method}(r *http.Request) (context.Context, error)`),
    ];
    return `${
      comment(
        "// ",
        `${server} implements the service ${
          quoted(name)
        }. An error that a route does not declare, or a panic, is a 500 that shows none of it.`,
      )
    }\ntype ${server} interface${
      methods.length > 0 ? ` {\n${methods.join("\n")}\n}` : "{}"
    }`;
  }

  #handler(): string {
    const { name, server, handler } = this.#service;
    return `${
      comment(
        "// ",
        `${handler} serves the service ${quoted(name)} over HTTP${
          this.#json ? ", in binary and in JSON" : ""
        }.`,
      )
    }
type ${handler} struct {
	// Prefix is the path that precedes the name of each route, such as "/api/".
	Prefix string
	// Server has the routes and the guards.
	Server ${server}
	// OnError gets each error that becomes a 500. If it is nil, they are logged.
	OnError func(error)
}

// ServeHTTP answers a call. Bad input gets a problem, and reaches no route.
func (h *${handler}) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	vvServe(w, r, h.Prefix, h.OnError, h.dispatch)
}`;
  }

  #client(): string {
    const { name, client } = this.#service;
    return `${
      comment(
        "// ",
        `${client} calls the service ${
          quoted(name)
        }. It is safe for concurrent use, and a call lasts as long as its context lets it.`,
      )
    }
type ${client} struct {
	// BaseURL precedes the name of each route, such as "https://example.com/api/".
	BaseURL string
	// HTTPClient sends the requests. If it is nil, http.DefaultClient does.
	HTTPClient *http.Client
	// Header goes with each request.
	Header http.Header
}`;
  }

  #clientMethod(route: RoutePlan): string {
    const { input, output, stream } = this.#typesOf(route);
    const call = `&${this.#tables.get(route)}, ${input ? "input" : "nil"}`;
    const body = stream
      ? `return vvWatch(ctx, vvClient(*c), ${call}, vvEach(each))`
      : output
      ? `var output ${output}\n\terr := vvClient(*c).call(ctx, ${call}, &output)\n\treturn output, err`
      : `return vvClient(*c).call(ctx, ${call}, nil)`;
    const about = this.#about(route, "calls") +
      (stream ? " It calls each for every item, and stops if that fails." : "");
    return `${comment("// ", about)}
func (c *${this.#service.client}) ${this.#signature(route, "each")} {
	${body}
}`;
  }

  #errorType({ type, kind, status, data, doc, place }: ErrorPlan): string {
    const about = `${type} is the error ${
      quoted(kind)
    }, with the status ${status}. It is returned as a pointer.${aboutDoc(doc)}`;
    return [
      `${comment("// ", about)}\ntype ${type} struct${
        data ? `{ Data ${this.#parts(place).type} }` : "{}"
      }`,
      `// Error gives the name of the error.\nfunc (*${type}) Error() string {\n\treturn ${
        literal(kind)
      }\n}`,
      ...data
        ? [`func (e *${type}) data() vvTarget {\n\treturn &e.Data\n}`]
        : [],
    ].join("\n\n");
  }

  #dispatch(): string {
    const { handler, routes, guards } = this.#service;
    const cases = routes.map((route) => {
      const { input, output, stream } = this.#typesOf(route);
      const guard = route.route.guard
        ? `h.Server.${guards.get(route.route.guard)}`
        : "nil";
      const run = (ctx: string, more = "") =>
        `h.Server.${route.method}(${ctx}${input ? ", input" : ""}${more})`;
      return `	case "${route.names.join("/")}":${
        input ? `\n\t\tvar input ${input}` : ""
      }
		if err := x.admit(&${this.#tables.get(route)}, ${guard}, ${
        input ? "&input" : "nil"
      }); err != nil {
			return err
		}
		return ${
        stream
          ? `vvServeStream(x, func(ctx context.Context, send func(${stream}) error) error {\n\t\t\treturn ${
            run("ctx", ", send")
          }\n\t\t})`
          : `x.reply(${output ? "" : "nil, "}${run("x.ctx")})`
      }\n`;
    });
    return `func (h *${handler}) dispatch(x *vvExchange) error {${
      cases.length > 0 ? `\n\tswitch x.path {\n${cases.join("")}\t}` : ""
    }
	return vvRefuse(http.StatusNotFound, "unknown-route", "No route has this path")
}`;
  }

  #table(plan: RoutePlan): string {
    const { place, names, route, errors } = plan;
    const formOf = (part: "input" | "output" | "stream") =>
      this.#json && route[part] && this.#parts(`${place}.${part}`).form;
    const limits = [["MaxBytes", route.maxBytes], [
      "MaxElements",
      route.maxElements,
    ]] as const;
    const assignments = limits.flatMap(([name, limit]) =>
      limit === undefined
        ? []
        : `\n\tl.${name} = ${
          limit > Number.MAX_SAFE_INTEGER ? "math.MaxInt" : limit
        }`
    );
    const fields = Object.entries({
      path: `"${names.join("/")}"`,
      takesGet: Boolean(route.method),
      streams: Boolean(route.stream),
      input: formOf("input"),
      output: formOf("output") || formOf("stream"),
      limit: assignments.length > 0 &&
        `func(l *Limits) {${assignments.join("")}\n}`,
      errors: this.#errorList(errors),
      common: this.#errorList(this.#service.common),
    }).filter(([, value]) => value).map(([name, value]) => `${name}: ${value}`);
    return `var ${this.#tables.get(plan)} = vvRoute{${fields.join(", ")}}`;
  }

  #errorList(errors: ErrorPlan[]): string | false {
    const rows = errors.map(({ type, kind, doc, status, data, place }) =>
      `\tvvDeclare[${type}](${literal(kind)}, ${
        literal(doc ?? kind)
      }, ${status}, ${data ? this.#parts(place).form : "vvForm{}"}),\n`
    );
    return rows.length > 0 && `[]vvDeclared{\n${rows.join("")}}`;
  }
}
