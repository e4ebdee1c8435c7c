// A client for Deno, Node, Bun or a web page. Each call gives a Result.

import { client, type ClientOptions } from "@nir3x/variantvector/service";
import { shop } from "./shop.ts";

export async function goShopping(
  url: string,
  log: (line: string) => void,
  options?: ClientOptions,
): Promise<void> {
  let token = "";
  const api = client(shop, url, {
    timeout: 10_000,
    ...options,
    headers: () => ({ authorization: `Bearer ${token}` }),
  });

  const session = await api.signIn({ name: "owner", password: "tea" });
  if (!session.ok) return log(session.error.message);
  token = session.value.token;

  for (let after: number | undefined = 0; after !== undefined;) {
    const page = await api.listProducts({ after, limit: 3 });
    if (!page.ok) return log(page.error.message);
    log(`A page: ${page.value.products.map(({ name }) => name).join(", ")}`);
    after = page.value.next;
  }

  const changed = await api.admin.changeProduct({
    id: 2,
    patch: { cents: 600, note: null },
  });
  log(
    changed.ok
      ? `${changed.value.name} now costs ${changed.value.cents} cents`
      : changed.error.message,
  );

  for (const product of [3, 1]) {
    const receipt = await api.placeOrder({ product, quantity: 2 });
    if (receipt.ok) {
      for await (const event of api.watchOrder({ id: receipt.value.id })) {
        log(
          event.ok ? `The order is ${event.value.stage}` : event.error.message,
        );
      }
    } else if (receipt.error.kind === "outOfStock") {
      log(`Only ${receipt.error.data.left} left`);
    } else log(receipt.error.message);
  }
}
