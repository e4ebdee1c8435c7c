// A reply of 100,000 records. Neither side ever holds more than a few hundred.

import { unwrap } from "../../../mod.ts";
import {
  DecodeStream,
  EncodeStream,
  MEDIA_TYPE,
} from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";

const Reading = s.record({
  sensor: s.string,
  at: s.date("compact"),
  celsius: s.float("compact"),
});
type Reading = s.Infer<typeof Reading>;

export default {
  fetch(): Response {
    let count = 0;
    const readings = new ReadableStream<Reading>({
      pull(controller) {
        controller.enqueue({
          sensor: `roof-${count % 8}`,
          at: new Date(count * 1000),
          celsius: count % 40,
        });
        if (++count === 100_000) controller.close();
      },
    });
    const body = readings.pipeThrough(new EncodeStream(Reading));
    return new Response(body, { headers: { "content-type": MEDIA_TYPE } });
  },
};

export async function* fetchReadings(
  url: string | URL,
): AsyncGenerator<Reading> {
  const { body } = await fetch(url);
  for await (const reading of body!.pipeThrough(new DecodeStream(Reading))) {
    yield unwrap(reading);
  }
}
