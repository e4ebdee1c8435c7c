import type { TextParser } from "./text.ts";

/** A parser of bytes that reads whole lines. */
export abstract class LineParser implements TextParser<Uint8Array> {
  found: Uint8Array[] = [];
  readonly #form: string;
  #line = 1;
  #held = "";

  constructor(form: string) {
    this.#form = form;
  }

  protected abstract readLine(line: string): void;

  /** Throws if the text may not end here. */
  protected finish(): void {}

  write(text: string): void {
    for (const [i, part] of text.split("\n").entries()) {
      if (i > 0) {
        this.#flush();
        this.#line++;
      }
      this.#held += part;
    }
  }

  end(): void {
    this.#flush();
    this.finish();
  }

  fail(problem: string): never {
    throw new Error(
      `Cannot read ${this.#form}, line ${this.#line}: ${problem}`,
    );
  }

  #flush(): void {
    const line = this.#held.trim();
    this.#held = "";
    if (line) this.readLine(line);
  }
}
