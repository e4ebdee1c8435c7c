// What generators of clients get wrong, unless an OpenAPI document takes care.

import * as s from "../../../src/schema/mod.ts";
import { serve, service } from "../../../src/service/mod.ts";

export const Card = s.record({ number: s.string });
export const Bank = s.record({ iban: s.string });
export const Payment = s.tagged("type", { card: Card, bank: Bank });
export const Paging = s.record({ limit: s.optional(s.uint, 20) });

export const admin = service({ clear: {} });
export const payments = service({
  pay: {
    input: Payment,
    output: Payment,
    errors: { outOfStock: { status: 400, data: s.record({ left: s.uint }) } },
  },
  list: { method: "GET", input: Paging, output: Paging },
  admin,
});

export default {
  fetch: serve(payments, {}, {
    pay: (payment, { fail }) =>
      payment.type === "card" ? payment : fail("outOfStock", { left: 0 }),
    list: (paging) => paging,
    admin: { clear() {} },
  }),
};
