// A user's names, as identifiers, comments and string literals. Whatever they
// hold, only letters, digits and inert ASCII come out.

const LONGEST_IDENTIFIER = 80;
const LONGEST_QUOTE = 200;

/** The ASCII words of a name, in lower case: "userId" and "user_id" give the same. */
export function wordsOf(name: string): string[] {
  const plain = name.slice(0, LONGEST_IDENTIFIER).normalize("NFD").replace(
    /\p{Mark}/gu,
    "",
  )
    .replace(
      /[^\0-\x7f]/gu,
      (char) => ` u${char.codePointAt(0)!.toString(16)} `,
    );
  return (plain.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z\d]+/g) ?? []).map((word) =>
    word.toLowerCase()
  );
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** For a comment. gofmt would restyle quotation marks, and C++ has trigraphs. */
export function inert(text: string): string {
  const shown = text.slice(0, LONGEST_QUOTE).replace(
    /[^ -~]|['`?]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return text.length > LONGEST_QUOTE ? `${shown}...` : shown;
}

/** A doc as one paragraph, with nothing that a compiler, gofmt or a terminal would act on. */
export function prose(text: string): string {
  return text.replace(/\s+/g, " ").trim().replace(/''|``/g, '"').replace(
    /\?(?=\?)/g,
    "? ",
  ).replace(/\p{Other}/gu, inert);
}

export function quoted(name: string): string {
  return inert(JSON.stringify(name));
}

/** A code, or a step of a path, as a constant of Go. */
export function codeLiteral(code: string | number): string {
  return typeof code === "string" ? literal(code) : `${code}`;
}

/** A string literal that means the same bytes in Go and in C++. */
export function literal(value: string | Uint8Array): string {
  const bytes = typeof value === "string"
    ? new TextEncoder().encode(value)
    : value;
  const chars = Array.from(bytes, (byte) => {
    const char = String.fromCharCode(byte);
    return /[\w .,:$-]/.test(char)
      ? char
      : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `"${chars.join("")}"`;
}
