const GENERATED_PATH = /\/__generated__\/|[._](generated|gen|pb)\.[cm]?[jt]sx?$/;
const OPENING_COMMENTS = /^(?:#!.*)?(?:\s*(?:\/\/.*|\/\*[^]*?\*\/))*/;
const GENERATED_NOTICE =
  /@generated\b|\bdo not (edit|modify)\b|\b(this|the) (file|code) (is|was|has been) (auto-?|automatically )?generated|^\W*(auto-?|automatically |code )generated\b/im;

/** Whether a tool wrote the file and would overwrite an edit, by its name or its opening comments. */
export function isGenerated(file: string, text: string): boolean {
  return GENERATED_PATH.test(file) || GENERATED_NOTICE.test(OPENING_COMMENTS.exec(text.slice(0, 3000))?.[0] ?? "");
}
