// The Go and C++ runtimes are real files, in which comments that start with `//vv:` tell the generator what to copy.
//
//   //vv:part NAME          A part starts. It ends at the next part.
//   //vv:skip               What follows belongs to no part. Nor does what stands before the first.
//   //vv:if CONDITION       The lines up to `//vv:end` are copied only if the condition holds.
//   //vv:without-json LINE  In a file without the JSON form, LINE replaces the next line.

/** The text of each part in these files, by its name and in their order. */
export function partsIn(...files: string[]): Map<string, string> {
  const parts = new Map<string, string>();
  for (
    const section of files.flatMap((file) =>
      file.split(/^(?=\/\/vv:(?:part|skip))/m)
    )
  ) {
    const [, name, text] = /^\/\/vv:part (\S+)\n([^]*)/.exec(section) ?? [];
    if (name === undefined) continue;
    if (parts.has(name)) {
      throw new Error(`The runtime has two parts called ${name}`);
    }
    parts.set(name, text!.trim());
  }
  return parts;
}

/** Keeps or drops each `//vv:if` block. One for which `holds` gives undefined stays as it is. */
export function settleConditions(
  text: string,
  holds: (condition: string) => boolean | undefined,
): string {
  return text.replace(
    /^\t*\/\/vv:if (\S+)\n([^]*?)^\t*\/\/vv:end\n/gm,
    (block, condition, lines) => {
      const verdict = holds(condition);
      return verdict === undefined ? block : verdict ? lines : "";
    },
  );
}

/** The text for a file with the JSON form, or without it. */
export function settleJson(text: string, hasJson: boolean): string {
  return settleConditions(
    text,
    (condition) => condition === "json" ? hasJson : undefined,
  )
    .replace(/^(\t*)\/\/vv:without-json (.*)\n(.*)/gm, hasJson ? "$3" : "$1$2");
}
