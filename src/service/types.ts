// The types that are not exported from mod.ts are not exported here either, so
// that a user's declaration file writes them out in full.

import type { Result } from "../core/result.ts";
import type { CallError, CallOptions } from "../edge/client/call.ts";
import type { HandlerOptions } from "../edge/server/handler_options.ts";
import type { Infer, InputOf, Schema } from "../schema/types.ts";

/** @internal */
type AnySchema = Schema<unknown, never>;

/** @internal */
type ErrorDefinitions = {
  readonly [name: string]: {
    readonly status: number;
    readonly data?: AnySchema | undefined;
    readonly doc?: string | undefined;
  };
};

/** @internal */
type RouteDefinitions = {
  readonly [name: string]: {
    /** Marks the route as safe, so that it also takes GET and can be cached. */
    readonly method?: "GET" | undefined;
    readonly doc?: string | undefined;
    readonly input?: AnySchema | undefined;
    /** The reply. A route has this, a `stream` or neither. */
    readonly output?: AnySchema | undefined;
    /** Each item of a streamed reply. */
    readonly stream?: AnySchema | undefined;
    readonly errors?: ErrorDefinitions | undefined;
    /** The name of the guard that says who may call. Null is none. Default: that of its group or service. */
    readonly guard?: string | null | undefined;
    /** Replaces the limit of `serve` on its input, and that of `client` on its reply. */
    readonly maxBytes?: number | undefined;
    /** Replaces the limit of `serve` on its input, and that of `client` on its reply. */
    readonly maxElements?: number | undefined;
  };
};

/** What a server and its clients share. */
interface Service<Routes = RouteDefinitions, Errors = ErrorDefinitions> {
  /** For this library alone. */
  readonly "~service": string;
  /** The routes and the groups, by name. */
  readonly routes: Routes;
  /** The errors that every route may give. */
  readonly errors: Errors;
}

/** What `fail` returns, for a route to return in turn. */
export interface Failure {
  /** For this library alone. */
  readonly "~failure": true;
}

/** What `allow` returns, for a guard to return in turn. */
export interface Allowed<T> {
  /** For this library alone. */
  readonly "~allowed": T;
}

/** Lets the caller in, once the guard returns what this gives. The value becomes the route's `context`. */
export interface Allow {
  /** The route's context is undefined. */
  (): Allowed<undefined>;
  /** A falsy value lets nobody in. */
  (value: false | 0 | 0n | ""): { readonly "allow refuses": "a falsy value" };
  /** The value may not be missing, a promise, a Response, an Error or a failed Result. */
  <T>(value: T & Admissible): Allowed<T>;
}

/**
 * By shape, which lets a generic value pass where a conditional type would not.
 * @internal
 */
type Admissible = NonNullable<unknown> & {
  readonly then?: undefined;
  readonly stack?: object | undefined;
  readonly ok?: true | string | number | object | null | undefined;
};

/** @internal */
type Group = {
  readonly "~service": unknown;
  readonly routes: RouteDefinitions;
  readonly errors: ErrorDefinitions;
};

/**
 * A group as a service of its own, with the errors of the one around it.
 * @internal
 */
type Inside<S extends Service, G extends Group> = Service<
  G["routes"],
  S["errors"] & G["errors"]
>;

/**
 * The errors of a route or a group, with those that are declared around it.
 * @internal
 */
type ErrorsOf<Member, Outer> =
  & Outer
  & (Member extends { readonly errors: infer Errors } ? Errors : unknown);

/**
 * What TypeScript takes a kind for if it is none of those declared.
 * @internal
 */
type Undeclared = { readonly "~undeclared": never };

/**
 * An undeclared kind takes any data, so that the error is about its name and not about the number of arguments.
 * @internal
 */
type Fail<Errors> = <Kind extends keyof Errors & string | Undeclared>(
  kind: Kind,
  ...data: Undeclared extends Kind ? [data?: unknown]
    : Errors[Kind & keyof Errors] extends
      { readonly data: infer Data extends AnySchema } ? [data: InputOf<Data>]
    : []
) => Failure;

/**
 * What `context` is given, and a guard too.
 * @internal
 */
type Arrival<Errors, Req> = {
  request: Req;
  /** The route's full name, such as `issues.list`. */
  route: string;
  /** Those of the reply. They go with errors and streams too. */
  headers: Headers;
  fail: Fail<Errors>;
};

/**
 * What `context` gives, once it has not failed. Without it, that is undefined.
 * @internal
 */
type Settled<Context> = [Context] extends [never] ? undefined
  : Exclude<Awaited<Context>, Failure>;

/**
 * Says who may call. It returns what `allow` or `fail` gave it.
 *
 * @typeParam Given What it gives to `allow`, and so its routes' `context`.
 * @typeParam Context What the `context` of `serve` gives.
 */
export type Guard<
  S extends Service,
  Given,
  Context = undefined,
  Req extends Request = Request,
  Rest extends unknown[] = [],
> = (
  call: Arrival<S["errors"], Req> & { context: Context; allow: Allow },
  ...rest: Rest
) => Answer<Allowed<Given>>;

/** How a service is served. `json` is on by default. */
export interface ServeOptions<
  S extends Service = Service,
  Context = unknown,
  Req extends Request = Request,
  Rest extends unknown[] = [],
  // deno-lint-ignore ban-types
  Guards = {},
> extends HandlerOptions {
  /** Runs before the body is read, with the platform's further arguments. It gives each route's `context`, or fails. */
  context?:
    | ((call: Arrival<S["errors"], Req>, ...rest: Rest) => Context)
    | undefined;
  /** A function for each guard's name. It runs after `context`, and returns `allow(...)` or `fail(...)`. */
  guards?:
    | (
      & {
        [Name in keyof Guards]: Guard<
          S,
          Guards[Name],
          NoInfer<Settled<Context>>,
          Req,
          Rest
        >;
      }
      // Only this way is `Rest` inferred from a guard.
      & {
        [name: string]: Guard<S, unknown, NoInfer<Settled<Context>>, Req, Rest>;
      }
    )
    | undefined;
  /** What comes before a route's name in its path. Default: `"/"`. */
  prefix?: string | undefined;
  /** The other origins whose pages may call. Only listed ones may send credentials. Default: none. */
  cors?: readonly string[] | "*" | undefined;
  /** Runs once for each call of a known route, when it has ended. It is not awaited. */
  onCall?:
    | ((call: {
      /** The route's full name. */
      route: string;
      request: Req;
      /** What `context` gave, if it ran and did not fail. */
      context: NoInfer<Settled<Context>> | undefined;
      /** The status that was sent, so 200 for a stream that fails later. */
      status: number;
      /** The failure's kind, or `client-left`. */
      error: string | undefined;
      /** What was thrown. */
      cause: unknown;
      milliseconds: number;
    }) => unknown)
    | undefined;
  /** Gets what a route threw, or why its value did not fit. Default: `console.error`, with the route's name. */
  onError?: ((error: unknown) => unknown) | undefined;
}

/** @internal */
type Answer<T> = T | Failure | PromiseLike<T | Failure>;

/**
 * A guarded route's context is what its guard gives to `allow`.
 * @internal
 */
type ContextOf<Route, Context, Guards> = Route extends
  { readonly guard: infer Name extends string }
  ? Name extends keyof Guards ? Guards[Name]
  : unknown
  : Context;

/**
 * The context comes first, since an error shows only the start of a type.
 * @internal
 */
type RouteFunction<Context, Input, Reply, Errors, Req, More> = (
  input: Input,
  call: {
    request: Req;
    context: Context;
    fail: Fail<Errors>;
    signal: AbortSignal;
  } & More,
) => Reply;

/**
 * A function for each route of a service, and an object of them for each group.
 *
 * @typeParam Guards What each guard gives to `allow`, by its name.
 */
export type Implementation<
  S extends Service,
  Context = undefined,
  Req extends Request = Request,
  // deno-lint-ignore ban-types
  Guards = {},
> = {
  [Name in keyof S["routes"]]: S["routes"][Name] extends Group
    ? Implementation<Inside<S, S["routes"][Name]>, Context, Req, Guards>
    : RouteFunction<
      ContextOf<S["routes"][Name], Context, Guards>,
      S["routes"][Name] extends
        { readonly input: infer Input extends AnySchema } ? Infer<Input>
        : undefined,
      S["routes"][Name] extends
        { readonly stream: infer Item extends AnySchema }
        ? AsyncIterable<InputOf<Item>, Failure | void>
        : S["routes"][Name] extends
          { readonly output: infer Output extends AnySchema }
          ? Answer<InputOf<Output>>
        : Answer<void>,
      ErrorsOf<S["routes"][Name], S["errors"]>,
      Req,
      S["routes"][Name] extends { readonly stream: AnySchema } ? unknown
        : { headers: Headers }
    >;
};

/** How a client sends its requests and reads their replies. */
export interface ClientOptions extends Omit<CallOptions, "headers" | "method"> {
  /**
   * The milliseconds that a call may take. Default: no limit. A stream takes only that of its
   * own call, as the longest wait for any byte. Default there: 30,000.
   */
  timeout?: number | undefined;
  /** Headers, or a function that gives them for each request. Those of one call add to those of the client. */
  headers?:
    | RequestInit["headers"]
    | (() => RequestInit["headers"] | PromiseLike<RequestInit["headers"]>)
    | undefined;
}

/** @internal */
type DeclaredError<Errors> = {
  [Kind in keyof Errors & string]: Errors[Kind] extends {
    readonly status: infer Status;
    readonly data: infer Data extends AnySchema;
  } ? {
      kind: Kind;
      status: Status;
      data: Infer<Data>;
      retryAfter?: string;
      message: string;
    }
    : {
      kind: Kind;
      status: Errors[Kind] extends { readonly status: infer Status } ? Status
        : number;
      retryAfter?: string;
      message: string;
    };
}[keyof Errors & string];

/** @internal */
type Method<Route, Errors> = (
  ...args: Route extends { readonly input: infer Input extends AnySchema }
    ? [input: InputOf<Input>, options?: ClientOptions]
    : [input?: undefined, options?: ClientOptions]
) => Route extends { readonly stream: infer Item extends AnySchema }
  ? AsyncIterableIterator<
    Result<Infer<Item>, CallError | DeclaredError<Errors>>
  >
  : Promise<
    Result<
      Route extends { readonly output: infer Output extends AnySchema }
        ? Infer<Output>
        : undefined,
      CallError | DeclaredError<Errors>
    >
  >;

/** A method for each route of a service, and an object of them for each group. None rejects or throws. */
export type Client<S extends Service> = {
  readonly [Name in keyof S["routes"]]: S["routes"][Name] extends Group
    ? Client<Inside<S, S["routes"][Name]>>
    : Method<S["routes"][Name], ErrorsOf<S["routes"][Name], S["errors"]>>;
};

// Without an export list, a declaration file would export the private types too.
export type { Service };
