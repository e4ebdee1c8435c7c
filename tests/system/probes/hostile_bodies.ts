// Bodies that are small beside what a careless server would make of them. It prints the replies' statuses.

import { pack, unwrap } from "@nir3x/variantvector";
import { compile } from "@nir3x/variantvector/compile";
import { MEDIA_TYPE } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { serve, service } from "@nir3x/variantvector/service";

const api = service({
  nest: { input: s.array(s.array(s.uint)), maxElements: 2 ** 24 },
  count: { input: s.dict(s.uint) },
});
const brackets = "[".repeat(2 ** 22) + "]".repeat(2 ** 22);
const longKey = unwrap(pack(["世" + "\x01".repeat(2 ** 23 - 20), ""]));

const statuses = [];
for (const definition of [api, compile(api)]) {
  const handle = serve(definition, {}, { nest() {}, count() {} });
  const post = async (route: string, type: string, body: BodyInit) => {
    const reply = await handle(
      new Request(`http://localhost/${route}`, {
        method: "POST",
        headers: { "content-type": type },
        body,
      }),
    );
    return (await reply.json()).status;
  };
  statuses.push(
    await post("nest", "application/json", brackets),
    ...await Promise.all([1, 2].map(() => post("count", MEDIA_TYPE, longKey))),
  );
}
console.log(JSON.stringify(statuses));
