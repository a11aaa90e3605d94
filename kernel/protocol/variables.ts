/** A comm that is opened to this target gets one message, `{ variables }`. */
export const VARIABLES_TARGET = "quaketree.variables";

export type Variable = { readonly name: string; readonly kind: string; readonly value: string };
