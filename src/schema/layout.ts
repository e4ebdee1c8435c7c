/** What a schema's one element looks like. */
export interface Layout {
  /** Negative if the element may have any. */
  readonly index: number;
  /** A vector is the message itself at the top level, and bytes when nested. A spread has no element of its own. */
  readonly form: "scalar" | "vector" | "optional" | "nullable" | "spread";
  readonly holdsNull: boolean;
  /** True for a string that need not be UTF-8. */
  readonly isRawText?: boolean;
}
