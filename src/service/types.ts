// The types that are not exported from mod.ts are not exported here either, so
// that a user's declaration file spells them out.

import type { Result } from "../core/result.ts";
import type { CallError, CallOptions } from "../edge/call.ts";
import type { HandlerOptions } from "../edge/handler_options.ts";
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
  };
};

/** What a server and its clients share. */
export interface Service<Routes = RouteDefinitions, Errors = ErrorDefinitions> {
  /** For this library alone. */
  readonly "~service": 1;
  /** The routes, by name. */
  readonly routes: Routes;
  /** The errors that every route may give. */
  readonly errors: Errors;
}

/** What `fail` returns, for a route to return in turn. */
export interface Failure {
  /** For this library alone. */
  readonly "~failure": true;
}

/** @internal */
type ErrorsOf<S extends Service, Route> =
  & S["errors"]
  & (Route extends { readonly errors: infer Errors } ? Errors : unknown);

/** @internal */
type Fail<Errors> = <Kind extends keyof Errors & string>(
  kind: Kind,
  ...data: Errors[Kind] extends { readonly data: infer Data extends AnySchema }
    ? [data: InputOf<Data>]
    : []
) => Failure;

/** How a service is served. `json` and `trustLength` are on by default. */
export interface ServeOptions<
  S extends Service = Service,
  Context = unknown,
  Req extends Request = Request,
  Rest extends unknown[] = [],
> extends HandlerOptions {
  /** Runs before the body is read, with the platform's further arguments. It gives each route's `context`, or fails. */
  context?:
    | ((
      call: { request: Req; fail: Fail<S["errors"]> },
      ...rest: Rest
    ) => Context)
    | undefined;
  /** What comes before a route's name in its path. Default: `"/"`. */
  prefix?: string | undefined;
  /** The other origins whose pages may call. Only listed ones may send credentials. Default: none. */
  cors?: readonly string[] | "*" | undefined;
  /** Gets what a route threw, or why its value did not fit. Default: `console.error`. */
  onError?: ((error: unknown) => unknown) | undefined;
}

/** @internal */
type Answer<T> = T | Failure | PromiseLike<T | Failure>;

/** A function for each route of a service. */
export type Implementation<
  S extends Service,
  Context = undefined,
  Req extends Request = Request,
> = {
  [Name in keyof S["routes"]]: (
    input: S["routes"][Name] extends
      { readonly input: infer Input extends AnySchema } ? Infer<Input>
      : undefined,
    call:
      & {
        request: Req;
        context: Context;
        fail: Fail<ErrorsOf<S, S["routes"][Name]>>;
        signal: AbortSignal;
      }
      & (S["routes"][Name] extends { readonly stream: AnySchema } ? unknown
        : { headers: Headers }),
  ) => S["routes"][Name] extends
    { readonly stream: infer Item extends AnySchema }
    ? AsyncIterable<InputOf<Item>, Failure | void>
    : S["routes"][Name] extends
      { readonly output: infer Output extends AnySchema }
      ? Answer<InputOf<Output>>
    : Answer<void>;
};

/** How a client sends its requests and reads their replies. */
export interface ClientOptions extends Omit<CallOptions, "headers" | "method"> {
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
  } ? { kind: Kind; status: Status; data: Infer<Data>; message: string }
    : {
      kind: Kind;
      status: Errors[Kind] extends { readonly status: infer Status } ? Status
        : number;
      message: string;
    };
}[keyof Errors & string];

/** A method for each route of a service. None rejects or throws. */
export type Client<S extends Service> = {
  readonly [Name in keyof S["routes"]]: (
    ...args: S["routes"][Name] extends
      { readonly input: infer Input extends AnySchema }
      ? [input: InputOf<Input>, options?: ClientOptions]
      : [input?: undefined, options?: ClientOptions]
  ) => S["routes"][Name] extends
    { readonly stream: infer Item extends AnySchema } ? AsyncIterableIterator<
      Result<
        Infer<Item>,
        CallError | DeclaredError<ErrorsOf<S, S["routes"][Name]>>
      >
    >
    : Promise<
      Result<
        S["routes"][Name] extends
          { readonly output: infer Output extends AnySchema } ? Infer<Output>
          : undefined,
        CallError | DeclaredError<ErrorsOf<S, S["routes"][Name]>>
      >
    >;
};
