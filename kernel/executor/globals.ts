// The names that every cell has. The type checker of cells reads this file's declarations.
import { display as cellDisplay, type CellDisplay } from "./display.js";
import { host } from "./host.js";
import { requireForCell } from "../node/imports.js";
import { prompt as cellPrompt } from "../node/input.js";

declare global {
  /** Shows a value under the cell, as a cell's last value is shown. */
  const display: CellDisplay;
  /** Asks the user for a line of text, and waits for it. */
  function prompt(message?: string, options?: { password?: boolean }): string;
  /** The kernel's interrupt signal, progress bars and comms. */
  const jupyter: typeof host;
}

export function installGlobals(): void {
  Object.assign(globalThis, {
    display: cellDisplay,
    prompt: cellPrompt,
    jupyter: host,
    require: requireForCell,
  });
}
