/** What a schema's one element looks like. */
export interface Layout {
  readonly index: number;
  /** A vector is the message itself at the top level, and bytes when nested. */
  readonly form: "scalar" | "vector" | "optional" | "nullable";
  readonly holdsNull: boolean;
}
