import { createServer } from "node:http";
import process from "node:process";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { readBy } from "./routes.ts";

createServer(async (request, response) => {
  // As an authentication check would, this lets the body pile up first.
  if (request.url!.endsWith("?late")) await sleep(20);
  const answer = await readBy(
    request.url!,
    request,
    () => Readable.toWeb(request) as ReadableStream,
  );
  response.statusCode = answer === "ok" ? 200 : 400;
  response.end(answer);
}).listen(Number(process.env.PORT), "127.0.0.1");
