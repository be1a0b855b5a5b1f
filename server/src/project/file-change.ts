export interface FileChange {
  readonly path: string;
  /** `undefined` for a file that the edit creates. */
  readonly before: string | undefined;
  readonly after: string;
}
