/** What a schema's one element looks like. */
export interface Layout {
  /** Negative if the element may have any. */
  readonly index: number;
  /** A vector is the message itself at the top level, and bytes when nested. */
  readonly form: "scalar" | "vector" | "optional" | "nullable";
  readonly holdsNull: boolean;
  /** True for a string that need not be UTF-8. */
  readonly isRawText?: boolean;
}
