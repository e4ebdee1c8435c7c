// The definition, which the server and its clients share.

import * as s from "@nir3x/variantvector/schema";
import { service } from "@nir3x/variantvector/service";

export const Product = s.record({
  id: s.uint,
  name: s.constrain(s.string, { minLength: 1, maxLength: 80 }),
  cents: s.doc(s.constrain(s.uint, { max: 1e8 }), "The price, in cents."),
  stock: s.uint,
  note: s.nullable(s.string),
});
export const ProductId = s.pick(Product, ["id"]);
export const ProductChange = s.record({
  id: s.uint,
  patch: s.partial(s.omit(Product, ["id"])),
});

export const Paging = s.record({
  after: s.optional(s.uint, 0),
  limit: s.optional(s.constrain(s.uint, { min: 1, max: 100 }), 20),
});
export const ProductPage = s.record({
  products: s.array(Product),
  next: s.doc(
    s.optional(s.uint),
    "Where the next page starts, if there is one.",
  ),
});

export const Order = s.record({
  product: s.uint,
  quantity: s.constrain(s.uint, { min: 1, max: 99 }),
});
export const Receipt = s.record({
  id: s.uuid,
  totalCents: s.uint,
  placed: s.date("compact"),
});
export const OrderId = s.pick(Receipt, ["id"]);
export const OrderEvent = s.record({
  stage: s.enumOf(["other", "packed", "shipped", "delivered"], {
    open: true,
  }),
  at: s.date("compact"),
});
export const Stock = s.record({ left: s.uint });

export const Credentials = s.record({
  name: s.constrain(s.string, { minLength: 1 }),
  password: s.string,
});
export const UserName = s.pick(Credentials, ["name"]);
export const Session = s.record({ token: s.string });

const notFound = { status: 404 } as const;

const admin = service({
  changeProduct: {
    input: ProductChange,
    output: Product,
    errors: { notFound },
  },
  ban: {
    input: UserName,
    doc: "Ends a user's sessions, and refuses new ones.",
  },
}, { guard: "admin" });

// A route needs a signed-in user, unless it says otherwise.
export const shop = service({
  signIn: { guard: null, input: Credentials, output: Session },
  listProducts: {
    guard: null,
    method: "GET",
    input: Paging,
    output: ProductPage,
  },
  getProduct: {
    guard: null,
    method: "GET",
    input: ProductId,
    output: Product,
    errors: { notFound },
  },
  placeOrder: {
    input: Order,
    output: Receipt,
    errors: { notFound, outOfStock: { status: 409, data: Stock } },
  },
  cancelOrder: { input: OrderId, doc: "Takes an order back." },
  watchOrder: { input: OrderId, stream: OrderEvent, errors: { notFound } },
  admin,
}, {
  guard: "user",
  errors: { unauthorized: { status: 401 }, forbidden: { status: 403 } },
});
