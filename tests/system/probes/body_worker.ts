import { pack, unwrap } from "@nir3x/variantvector";
import { PackStream, unpackBody } from "@nir3x/variantvector/stream";
import {
  collect,
  endless,
  settle,
  spySource,
  streamOf,
} from "../../support/streams.ts";
import { readBy } from "./routes.ts";

const unhandled: string[] = [];
addEventListener(
  "unhandledrejection",
  ({ reason }) => unhandled.push(`${reason}`),
);

const packing = (source: ReadableStream) =>
  source.pipeThrough(new PackStream());

const PROBES: Record<string, () => Promise<unknown>> = {
  async "/unhandled"() {
    await settle();
    return unhandled;
  },
  async "/unread"() {
    const source = spySource(Array(1000).fill([7]));
    const output = packing(source.stream);
    await settle();
    await output.cancel();
    await source.cancelled;
    return source.pulls;
  },
  async "/rewrapped"() {
    const bytes = unwrap(pack([new Uint8Array(10_000)]));
    const request = new Request("https://example.com", {
      method: "POST",
      headers: { "content-length": `${bytes.length}` },
      body: streamOf([bytes]),
    });
    return (unwrap(await unpackBody(request))[0] as Uint8Array).length;
  },
  async "/bad-vector"() {
    const source = streamOf(endless([7] as never, [-1] as never));
    return await collect(packing(source)).catch(({ cause }) => cause.kind);
  },
};

export default {
  async fetch(request: Request): Promise<Response> {
    const { pathname, search } = new URL(request.url);
    const probe = PROBES[pathname];
    if (probe) return Response.json(await probe());
    const answer = await readBy(
      pathname + search,
      request,
      () => request.body!,
    );
    return new Response(answer, { status: answer === "ok" ? 200 : 400 });
  },
};
