import * as s from "@nir3x/variantvector/schema";

const ROLES = ["guest", "admin"] as const;

/** Names its type argument, and takes a list whose names are not known. */
export const Role = s.enumOf<"guest" | "admin">(ROLES, { unknown: "guest" });
export const choiceOf = <Name extends string>(names: readonly Name[]) =>
  s.enumOf(names);
export type EnumArguments = Parameters<typeof s.enumOf>;

export const Form = s.refine(
  s.record({
    name: s.constrain(s.string, { minLength: 3, message: "Too short" }),
    role: Role,
    again: choiceOf<string>(ROLES),
  }),
  (form) => form.role === form.again,
  { message: "Roles differ", path: ["again"] },
);

export function run(): string {
  const [names]: EnumArguments = [ROLES];
  return ["", "root"].map((name) => {
    const form = { name, role: "guest", again: names[1] };
    const { issues = [] } = Form["~standard"].validate(form);
    return issues.map(({ path, message }) => `${path}: ${message}`);
  }).join("|");
}
