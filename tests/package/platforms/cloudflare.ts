import { handler } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { serve, service } from "@nir3x/variantvector/service";

interface Env {
  NAMES: KVNamespace;
}

const lookUp = {
  input: s.record({ id: s.uuid }),
  output: s.nullable(s.string),
};

export default {
  fetch: handler(lookUp, ({ id }, request, env, ctx) => {
    ctx.waitUntil(env.NAMES.put("last", `${request.cf?.colo}`));
    // @ts-expect-error: env is typed.
    env.OTHER;
    return env.NAMES.get(id);
  }),
} satisfies ExportedHandler<Env>;

export const short: ExportedHandler<Env> = {
  fetch: handler(lookUp, ({ id }) => id),
};
export const alone = handler(lookUp, ({ id }) => id);
export const later: ExportedHandler<Env> = { fetch: alone };

export const served = {
  fetch: serve(service({ lookUp }), {
    context(_, env, ctx) {
      ctx.waitUntil(env.NAMES.put("last", ""));
      // @ts-expect-error: env is typed.
      env.OTHER;
      return env;
    },
  }, {
    lookUp: ({ id }, { context, request }) =>
      context.NAMES.get(id + request.cf?.colo),
  }),
} satisfies ExportedHandler<Env>;
export const plain: ExportedHandler<Env> = {
  fetch: serve(service({ lookUp }), {}, { lookUp: ({ id }) => id }),
};
