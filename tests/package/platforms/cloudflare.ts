import { handler } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";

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
