// The methods of a client.

import { success } from "../../core/result.ts";
import { requestFailure } from "../../edge/client/call.ts";
import { discard } from "../../edge/client/status_error.ts";
import { readValue } from "../../edge/decode_body.ts";
import { defineOwn } from "../../schema/define_own.ts";
import { endpointsOf } from "../../schema/route.ts";
import { Deadline } from "../../stream/deadline.ts";
import { watch } from "../../stream/waiting.ts";
import { dataOf } from "../definition.ts";
import type { ClientOptions } from "../types.ts";
import type { Form, Outcome } from "./form.ts";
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
  // Only a call that can time out needs a signal of its own.
  const work = timeout < Infinity ? new AbortController() : undefined;
  const unwatch = work && watch(settings.signal, (why) => work.abort(why));
  const signal = work?.signal ?? settings.signal;
  const deadline = new Deadline(timeout, undefined, work);
  try {
    return await deadline.wait(
      open(target, prepared.value, signal).then((opened) => {
        if (!opened.ok) return opened;
        return output
          ? readValue(form.body, output, opened.value, { ...settings, signal })
          : discard(opened.value).then(success);
      }),
    );
  } catch (cause) {
    return requestFailure(cause);
  } finally {
    deadline.release();
    unwatch?.();
  }
}

function stream(
  target: Target,
  value: unknown,
  own?: ClientOptions,
): AsyncGenerator<Outcome> {
  let deadline: Deadline | undefined;
  let hasLeft = false;

  async function* outcomes(): AsyncGenerator<Outcome> {
    const prepared = prepare(target, value, own);
    if (!prepared.ok) return yield prepared;
    const { settings, timeout } = prepared.value;
    const work = new AbortController();
    deadline = new Deadline(Infinity, settings.signal, work);
    const wait = <T>(pending: T | Promise<T>) =>
      deadline!.wait(pending, timeout);
    try {
      const opened = await Promise.resolve(
        wait(open(target, prepared.value, work.signal)),
      ).catch(requestFailure);
      for await (
        const outcome of opened.ok
          ? readStream(target, opened.value, settings, wait, work.signal)
          : [opened]
      ) {
        if (hasLeft) return;
        yield outcome;
      }
    } finally {
      deadline.release();
    }
  }

  const generator = outcomes();
  const finish = generator.return.bind(generator);
  // A generator's own `return` would wait behind a `next` that is pending.
  generator.return = (result) => {
    hasLeft = true;
    deadline?.end(new DOMException("The client left", "AbortError"));
    return finish(result);
  };
  return generator;
}
