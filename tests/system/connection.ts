import { Buffer } from "node:buffer";
import { connect, type Socket } from "node:net";

/** One keep-alive connection, on which a test may also break HTTP's rules. */
export class Connection {
  readonly #socket: Socket;
  #received = "";
  #isClosed = false;
  #onChange = () => {};

  constructor({ hostname, port }: URL) {
    this.#socket = connect(Number(port), hostname).setNoDelay()
      .on("data", (data) => {
        this.#received += data.toString("latin1");
        this.#onChange();
      })
      .on("error", () => {})
      .on("close", () => {
        this.#isClosed = true;
        this.#onChange();
      });
  }

  /** Starts a request. Without a length, the body is chunked. */
  start(path: string, length?: number, headers = ""): this {
    const framing = length === undefined
      ? "Transfer-Encoding: chunked"
      : `Content-Length: ${length}`;
    this.#socket.write(
      `POST ${path} HTTP/1.1\r\nHost: localhost\r\n${headers}${framing}\r\n\r\n`,
    );
    return this;
  }

  send(bytes: Uint8Array): Promise<unknown> {
    return new Promise((sent) => this.#socket.write(bytes, sent));
  }

  sendChunk(bytes: Uint8Array): Promise<unknown> {
    return this.send(
      Buffer.concat([
        Buffer.from(`${bytes.length.toString(16)}\r\n`),
        bytes,
        Buffer.from("\r\n"),
      ]),
    );
  }

  post(path: string, body: Uint8Array, headers = ""): Promise<string> {
    this.start(path, body.length, headers).send(body);
    return this.reply();
  }

  get hasAnswer(): boolean {
    return this.#received !== "" || this.#isClosed;
  }

  /** The next status and body, or "closed", or "silent" after ten seconds. */
  async reply(): Promise<string> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.#onChange();
    }, 10_000);
    try {
      while (true) {
        const [head, status, length] =
          /^HTTP\/1.1 (\d+)[^]*?content-length: (\d+)[^]*?\r\n\r\n/i.exec(
            this.#received,
          ) ?? [];
        const end = head ? head.length + Number(length) : Infinity;
        if (this.#received.length >= end) {
          const body = this.#received.slice(head!.length, end);
          this.#received = this.#received.slice(end);
          return `${status} ${body}`;
        }
        if (this.#isClosed || isLate) return isLate ? "silent" : "closed";
        await new Promise<void>((changed) => this.#onChange = changed);
      }
    } finally {
      clearTimeout(timer);
    }
  }

  [Symbol.dispose]() {
    this.#socket.destroy();
  }
}
