// Prints what the recipe for react-hook-form gives for three attempts.

import { createFormControl } from "react-hook-form";
import { signUpForm } from "../../../examples/recipes/form.ts";

const form = createFormControl(signUpForm);
const outcomes: unknown[] = [];
const submit = form.handleSubmit(
  ({ email }) => outcomes.push(email.trim()),
  (errors) =>
    outcomes.push(
      Object.fromEntries(
        Object.entries(errors).map(([name, error]) => [name, error.message]),
      ),
    ),
);

await submit();
for (const again of ["other", "long enough"]) {
  form.reset({ email: "a@example.com", password: "long enough", again });
  await submit();
}
console.log(JSON.stringify(outcomes));
