// What servers and clients agree on. docs/format.md has the whole protocol.

export const STREAM_TYPE = "application/vnd.variantvector.stream";
export const JSON_STREAM_TYPE = "application/jsonl";

/** The first element of a frame. */
export const ITEM = 0;
export const END = 1;
export const ERROR = 2;
export const HEARTBEAT = 3;

/** Without a frame this often, Bun cuts a stream, and workerd never notices that its client has left. */
export const HEARTBEAT_MS = 5000;

/** A client posts when a URL would be longer. */
export const LONGEST_URL = 2048;
