/**
 * Every runtime module opens with a mark, in a project's copy and in the installed declarations alike. A licence tool
 * may have put a few lines above it.
 */
export function isRuntimeText(text: string | undefined): boolean {
  return text !== undefined && /^\/\*! FP Lantern runtime: /m.test(text.slice(0, 1000));
}
