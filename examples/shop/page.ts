/// <reference lib="dom" />
// The script of index.html.

import { client } from "@nir3x/variantvector/service";
import { shop } from "./shop.ts";

let token = "";
const api = client(shop, "/api/", {
  headers: () => ({ authorization: `Bearer ${token}` }),
});

const form = document.querySelector("form")!;
const table = document.querySelector("tbody")!;
const more = document.querySelector<HTMLButtonElement>("#more")!;
const say = (text: string): void =>
  void (document.querySelector("output")!.textContent = text);

form.onsubmit = async (event) => {
  event.preventDefault();
  const fields = new FormData(form);
  const session = await api.signIn({
    name: `${fields.get("name")}`,
    password: `${fields.get("password")}`,
  });
  if (!session.ok) {
    return say(
      session.error.kind === "unauthorized"
        ? "That password is wrong."
        : session.error.message,
    );
  }
  token = session.value.token;
  say(`Signed in as ${fields.get("name")}.`);
};

async function buy(product: number): Promise<void> {
  const receipt = await api.placeOrder({ product, quantity: 1 });
  if (!receipt.ok) {
    const { error } = receipt;
    if (error.kind === "outOfStock") {
      return say(`Sorry, ${error.data.left} left.`);
    }
    return say(
      error.kind === "unauthorized" ? "Sign in first." : error.message,
    );
  }
  for await (const event of api.watchOrder({ id: receipt.value.id })) {
    say(event.ok ? `Your order is ${event.value.stage}.` : event.error.message);
  }
}

async function showPage(after?: number): Promise<void> {
  more.hidden = true;
  const page = await api.listProducts({ after, limit: 3 });
  if (!page.ok) return say(page.error.message);
  for (const { id, name, cents, note } of page.value.products) {
    const row = table.insertRow();
    const button = Object.assign(document.createElement("button"), {
      textContent: "Buy",
      onclick: () => buy(id),
    });
    for (
      const content of [name, note ?? "", (cents / 100).toFixed(2), button]
    ) row.insertCell().append(content);
  }
  more.hidden = page.value.next === undefined;
  more.onclick = () => showPage(page.value.next);
}

await showPage();
