/**
 * Takes the place of jschardet in the bundled SARIF formatter, which asks it for an encoding only
 * under SARIF_ESLINT_EMBED. jschardet is LGPL, and so is kept out of this MIT package.
 */
export function detect(): { encoding: string } {
  return { encoding: "utf-8" };
}
