// Requests to a handler, and replies to a call. edge.json has what each gives.

import { call, handler, MEDIA_TYPE } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";

const JSON_TYPE = "application/json";
const Note = s.record({ id: s.u64, tags: s.array(s.string) });
const route = { input: Note, output: Note };
const NOTE = Uint8Array.of(2, 0, 7, 2, 4, 1, 1, 1, 0x61);

async function send(
  body: BodyInit,
  type = MEDIA_TYPE,
  options = {},
  to: typeof route | { input: typeof Note } = route,
) {
  const init = {
    method: "POST",
    body,
    headers: { "content-type": type },
    duplex: "half",
  };
  const response = await handler(to as typeof route, (note) => note, options)(
    new Request("http://localhost/", init),
  );
  const { status, headers } = response;
  const head = {
    status,
    type: headers.get("content-type"),
    accept: headers.get("accept"),
  };
  if (response.ok) {
    return {
      ...head,
      body: [...new Uint8Array(await response.arrayBuffer())].join(),
    };
  }
  const { detail, ...problem } = await response.json();
  return { ...head, problem: { ...problem, detail: typeof detail } };
}

async function receive(answer: () => Response) {
  const result = await call(route, "http://localhost/", { id: 7n, tags: [] }, {
    fetch: answer,
  });
  if (result.ok) return result.value.tags;
  const { kind, status, problem, path } = result.error as Record<
    string,
    unknown
  >;
  return JSON.parse(JSON.stringify({ kind, status, problem, path }));
}

const reply = (body: BodyInit, type: string, status = 200) => () =>
  new Response(body, { status, headers: { "content-type": type } });

// deno-fmt-ignore
export const EXCHANGES: Record<string, () => Promise<unknown>> = {
  binary: () => send(NOTE),
  octetStream: () => send(NOTE, "application/octet-stream"),
  json: () => send('{"id":7,"tags":["a"]}', JSON_TYPE, { json: true }),
  noOutput: () => send(NOTE, MEDIA_TYPE, {}, { input: Note }),
  cut: () => send(NOTE.slice(0, 5)),
  wrongType: () => send(Uint8Array.of(2, 0, 7, 2, 3, 1, 0, 1)),
  missingField: () => send('{"id":7}', JSON_TYPE, { json: true }),
  notJson: () => send("{", JSON_TYPE, { json: true }),
  stalled: () => send(new ReadableStream(), MEDIA_TYPE, { timeout: 1 }),
  tooLong: () => send(NOTE, MEDIA_TYPE, { maxBytes: 4 }),
  tooMany: () => send(NOTE, MEDIA_TYPE, { maxElements: 2 }),
  tooDeep: () => send(NOTE, MEDIA_TYPE, { maxDepth: 1 }),
  jsonIsOff: () => send("{}", JSON_TYPE),
  form: () => send("id=7", "application/x-www-form-urlencoded", { json: true }),
  badOption: () => send(NOTE, MEDIA_TYPE, { timeout: -1 }),
  callSucceeds: () => receive(reply(NOTE, MEDIA_TYPE)),
  callGetsPage: () => receive(reply("<p>", "text/html")),
  callGetsCutReply: () => receive(reply(NOTE.slice(0, 2), MEDIA_TYPE)),
  callGetsProblem: () => receive(reply('{"kind":"a","detail":"b"}', "application/problem+json", 409)),
  callGetsStatus: () => receive(reply("down", "text/plain", 503)),
  callFails: () => receive(() => { throw new Error("offline"); }),
};
