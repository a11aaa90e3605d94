/** A SHA-256 in the making. */
export interface Sha256 {
  update(piece: string | NodeJS.ArrayBufferView): Sha256;
  digest(): Buffer;
  digest(encoding: "hex"): string;
}

export interface ModelImporter {
  load(): Promise<Readonly<Record<string, unknown>>>;
  /** The user's files that were imported since the last call. A package stands as its package.json. */
  imported(): string[];
}

/** A file as CommonJS that may `await`, in which `$module` stands for `import`. */
export interface TranslatedModule {
  readonly body: string;
  readonly sourceMap: string;
  readonly imports: readonly string[];
}
