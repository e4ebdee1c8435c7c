import { assert, assertLess } from "@std/assert";
import { dirname, join } from "node:path";

const anchorOf = (heading: string) =>
  heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");

/** Each relative link in the published pages leads to a published file, and to a heading if it names one. */
export function assertLinksLead(
  paths: string[],
  read: (path: string) => string,
) {
  const pages = paths.filter((path) =>
    /^(README|CHANGELOG|docs\/.*)\.md$/.test(path)
  );
  assertLess(10, pages.length);
  for (const page of pages) {
    for (
      const [link, file, anchor] of read(page).matchAll(
        /\]\(([\w./-]*)(?:#([^)]*))?\)/g,
      )
    ) {
      const target = file ? join(dirname(page), file) : page;
      assert(paths.includes(target), `${page}: ${link}`);
      if (anchor === undefined) continue;
      const anchors = Array.from(
        read(target).matchAll(/^#+ (.*)/gm),
        ([, heading]) => anchorOf(heading!),
      );
      assert(anchors.includes(anchor), `${page}: ${link}`);
    }
  }
}
