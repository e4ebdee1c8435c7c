// The methods of a client.

import { success } from "../../core/result.ts";
import { requestFailure } from "../../edge/call.ts";
import { discard } from "../../edge/status_error.ts";
import { defineOwn } from "../../schema/define_own.ts";
import { endpointsOf } from "../../schema/route.ts";
import { readBody } from "../../stream/read_body.ts";
import { dataOf } from "../definition.ts";
import type { ClientOptions } from "../types.ts";
import type { Form, Outcome } from "./form.ts";
import { CallTimer } from "./call_timer.ts";
import { readStream } from "./read_stream.ts";
import { open, prepare, type Target } from "./request.ts";

export function clientOf(
  form: Form,
  definition: unknown,
  baseUrl: string | URL,
  defaults?: ClientOptions,
): never {
  const service = dataOf(definition);
  // Each starts as an empty group, and a route then takes its place.
  const api = Object.fromEntries(
    Object.keys(service.routes).map((name) => [name, {}]),
  );
  for (const endpoint of endpointsOf(service)) {
    const { names, route } = endpoint;
    const target = { ...endpoint, form, baseUrl, defaults };
    defineOwn(
      names.length > 1 ? api[names[0]!]! : api,
      names.at(-1)!,
      (value: unknown, options?: ClientOptions) =>
        (route.stream ? stream : call)(target, value, options),
    );
  }
  return api as never;
}

async function call(
  target: Target,
  value: unknown,
  own?: ClientOptions,
): Promise<Outcome> {
  const prepared = prepare(target, value, own);
  if (!prepared.ok) return prepared;
  const { route: { output }, form } = target;
  const { settings, timeout } = prepared.value;
  const timer = new CallTimer(timeout, settings.signal);
  const { signal } = timer;
  try {
    return await timer.wait(
      open(target, prepared.value, signal).then((opened) => {
        if (!opened.ok) return opened;
        return output
          ? readBody(
            opened.value,
            { ...settings, signal },
            form.sink(output, settings),
          )
          : discard(opened.value).then(success);
      }),
    );
  } catch (cause) {
    return requestFailure(cause);
  } finally {
    timer.release();
  }
}

function stream(
  target: Target,
  value: unknown,
  own?: ClientOptions,
): AsyncGenerator<Outcome> {
  let timer: CallTimer | undefined;
  let hasLeft = false;

  async function* outcomes(): AsyncGenerator<Outcome> {
    const prepared = prepare(target, value, own);
    if (!prepared.ok) return yield prepared;
    const { settings, timeout } = prepared.value;
    timer = new CallTimer(timeout, settings.signal, true);
    try {
      const opened = await timer.wait(
        open(target, prepared.value, timer.signal),
      ).catch(requestFailure);
      for await (
        const outcome of opened.ok
          ? readStream(target, opened.value, settings, timer)
          : [opened]
      ) {
        if (hasLeft) return;
        yield outcome;
      }
    } finally {
      timer.release();
    }
  }

  const generator = outcomes();
  const finish = generator.return.bind(generator);
  // A generator's own `return` would wait behind a `next` that is pending.
  generator.return = (result) => {
    hasLeft = true;
    timer?.giveUp(new DOMException("The client left", "AbortError"));
    return finish(result);
  };
  return generator;
}
