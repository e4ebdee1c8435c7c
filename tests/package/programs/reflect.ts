import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "@nir3x/variantvector/reflect";

export const description = describe({});
export const changes = compare(description, description);
export const rebuilt = fromDescription(description);
export const there = rebuilt.ok && toJson(rebuilt.value.T!, 1);
export const back = rebuilt.ok && fromJson(rebuilt.value.T!, 1);
