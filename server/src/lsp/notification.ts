/** VS Code turns `[text](command:…)` into a link, and a message may quote the user's code. */
export function notificationText(message: string): string {
  return `FP Lantern: ${message.replaceAll("](", "] (")}`;
}
