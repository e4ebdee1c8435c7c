// A schema as the rules of a react-hook-form: `useForm(signUpForm)`.

import { standardSchemaResolver } from "@hookform/resolvers/standard-schema";
import * as s from "@nir3x/variantvector/schema";

export const SignUp = s.refine(
  s.record({
    email: s.refine(
      s.string,
      (text) => text.includes("@"),
      "Enter an email address",
    ),
    password: s.constrain(s.string, { minLength: 8 }),
    again: s.string,
  }),
  (form) => form.password === form.again,
  { message: "Passwords differ", path: ["again"] },
);

export const signUpForm = {
  resolver: standardSchemaResolver(SignUp),
  defaultValues: { email: "", password: "", again: "" },
};
