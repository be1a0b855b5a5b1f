import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import "./styles/frame.css";
import "./styles/steps.css";
import "./styles/timeline.css";
import "./styles/details.css";
import { App } from "./app.tsx";
import { host, listen } from "./host.ts";

const root = document.body.appendChild(document.createElement("main"));
listen((message) => {
  if (message.type === "view") render(<App view={message.view} />, root);
});
host.postMessage({ type: "ready" });
