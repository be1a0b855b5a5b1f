import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import { App } from "./app.tsx";
import { host } from "./host.ts";
import type { View } from "./messages.ts";
import "./styles.css";

const root = document.body.appendChild(document.createElement("main"));
window.addEventListener("message", ({ data: view }: MessageEvent<View>) => {
  render(<App key={`${view.id} ${view.kind}`} view={view} />, root);
});
host.postMessage({ type: "ready" });
