// Node's functions for files, as far as the library uses them, over the table in volume.ts.
export * from "./read-files.js";
export * from "./write-files.js";
