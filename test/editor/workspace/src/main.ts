import { portOf } from "ports";

export const defaults = { server: { host: "localhost", port: 0 } };
export const web = { ...defaults, server: { ...defaults.server, port: portOf("web") ?? 8080 } };
