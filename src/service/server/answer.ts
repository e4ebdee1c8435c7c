// A request's way through a service.

import { negotiate, reply, type ReplyForm } from "../../edge/reply.ts";
import { decodeInput, readInput } from "../../edge/request_body.ts";
import { type Refusal, refusal, refusalFor } from "../../edge/responses.ts";
import { dropBody } from "../../edge/unwanted_body.ts";
import { JSON_STREAM_TYPE, STREAM_TYPE } from "../protocol.ts";
import { contextCall, guardCall, routeCall } from "./call.ts";
import { Exchange } from "./exchange.ts";
import { checkContext, checkOutput, isPromise, Permits } from "./refusals.ts";
import type { ServedRoute, Server } from "./server.ts";
import { planFor, type Source, sourceOf } from "./source.ts";
import { streamReply } from "./stream_reply.ts";

/** The promise never rejects. */
export async function answer(
  server: Server,
  request: Request,
  rest: unknown[],
): Promise<Response> {
  const exchange = new Exchange(server, request);
  const preflight = server.cors?.preflight(request);
  if (preflight) return exchange.succeed(null, preflight);

  let response: Response | void;
  try {
    response = await run(exchange, rest);
  } catch (thrown) {
    response = exchange.crash(thrown);
  }
  response ??= exchange.refuse();
  if (exchange.isStreaming) return response;
  if (exchange.refusal || !exchange.plan!.route.input) {
    await dropBody(request, server.settings.timeout);
  }
  exchange.log(response.status);
  return response;
}

/** Gives a success, or leaves a refusal in the exchange. It awaits only what is a promise, since most steps are not. */
async function run(
  exchange: Exchange,
  rest: unknown[],
): Promise<Response | void> {
  const { server, request } = exchange;

  const plan = exchange.plan = planFor(server, request);
  if (!plan) {
    return stop(
      exchange,
      refusal(404, { kind: "unknown-route", detail: "No route has this path" }),
    );
  }
  const { route, settings } = plan;
  exchange.keepAlive(rest);

  const source = sourceOf(request, plan);
  if ("status" in source) return stop(exchange, source);

  let context: unknown;
  if (server.context) {
    context = server.context.call(
      undefined,
      contextCall(exchange, plan.name),
      ...rest,
    );
    if (isPromise(context)) context = await context;
    if (exchange.hasFailed(context)) return;
    checkContext(context);
    exchange.context = context;
  }

  if (plan.guard) {
    const permits = new Permits();
    let verdict = plan.guard(
      guardCall(exchange, plan.name, permits.allow),
      ...rest,
    );
    if (isPromise(verdict)) verdict = await verdict;
    if (exchange.hasFailed(verdict)) return;
    context = permits.contextOf(route.guard!, verdict);
  }

  let input: unknown;
  if (route.input) {
    const read = source.query !== undefined
      ? decodeInput(source.query, route.input, source.isJson, settings)
      : await readInput(request, route.input, source.isJson, settings);
    // A guard may have failed late, while the body was on its way.
    if (exchange.refusal) return;
    if (!read.ok) {
      if (read.error.kind === "invalid-input") exchange.report(read.error);
      exchange.hasLeft = isLostConnection(read.error);
      return stop(exchange, refusalFor(read.error));
    }
    input = read.value;
  }

  exchange.errors = plan.errors;
  const form = formOf(request, plan, source);
  if (route.stream) {
    const { fail } = exchange;
    return streamReply(
      exchange,
      form,
      (signal) => plan.run(input, { request, context, fail, signal }),
    );
  }
  let output = plan.run(input, routeCall(exchange, context));
  if (isPromise(output)) output = await output;
  if (exchange.hasFailed(output)) return;
  checkOutput(output, route.output);

  return route.output
    ? reply(request, route.output, output, form, settings, exchange)
    : exchange.succeed(null, {});
}

function stop(exchange: Exchange, reason: Refusal): void {
  exchange.refusal = reason;
}

/** On Deno, nothing else shows that a client left during its upload. */
function isLostConnection(error: { kind: string; cause?: unknown }): boolean {
  return error.kind === "read-failed" &&
    (error.cause as Error | undefined)?.name === "BadResource";
}

/** A GET is answered in the form of its query, so that its URL alone finds it in a cache. */
function formOf(
  request: Request,
  { route, settings }: ServedRoute,
  source: Source,
): ReplyForm {
  if (source.query !== undefined) return source;
  return route.stream
    ? negotiate(request, source.isJson, settings, JSON_STREAM_TYPE, STREAM_TYPE)
    : negotiate(request, source.isJson, settings);
}
