export const VERSION = "0.2.0";

/**
 * True if a schema's or a service's brand is ours, and false if there is none. A brand is a
 * version and no class, since loaders and bundlers make several instances of one package.
 *
 * @throws {TypeError} If another version made it.
 */
export function isOurs(brand: unknown, subject: string): boolean {
  if (brand === undefined || brand === VERSION) return brand === VERSION;
  // The brands of 0.1.0 are numbers.
  const maker = typeof brand === "string" ? brand : "0.1.0";
  throw new TypeError(
    `variantvector ${VERSION} cannot use a ${subject} of variantvector ${maker}; install one version`,
  );
}
