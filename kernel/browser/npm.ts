import { InputError } from "../../src/core/errors.js";

export async function npmInstall(): Promise<void> {
  throw new InputError(
    "Adding an npm package needs Node, so open this notebook with `quaketree lab` to do it.",
  );
}
