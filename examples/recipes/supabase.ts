// Calls a `handler` in a Supabase Edge Function through `supabase.functions`.

import { unwrap } from "@nir3x/variantvector";
import { decodeBody } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import type { FunctionsClient } from "@supabase/functions-js";

export const scale = { input: s.uint, output: s.uint };

export async function invokeScale(functions: FunctionsClient, value: number) {
  const { data, error } = await functions.invoke("scale", {
    // The client would turn a Uint8Array into JSON.
    body: unwrap(s.encode(scale.input, value)).buffer,
    // It reads a reply of any other binary type as text.
    headers: { accept: "application/octet-stream" },
  });
  if (error) throw error;
  return decodeBody(scale.output, data);
}
