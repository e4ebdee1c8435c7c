import { decodeVarint, encodeVarint } from "@nir3x/variantvector/varint";

export const encoded = encodeVarint(1);
export const decoded = decodeVarint(new Uint8Array(1));
