/** What a terminal would obey or hide instead of showing. */
const CONTROLS = /[\p{Control}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;

export function escapeControls(text: string): string {
  return text.replace(
    CONTROLS,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A JSON string that is safe to print. */
export function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

/** The start of some text, with a mark if there is more. */
export function shorten(text: string): string {
  const start = /^.{0,40}/su.exec(text)![0];
  return start.length < text.length ? `${start}...` : text;
}
