// One workload in a process of its own, so that no other has shaped what the engine optimises for.
import assert from "node:assert/strict";
import { workloads } from "./workloads.mjs";

const [name, size, shapes] = JSON.parse(process.argv[2]);
const { run, expected, heap } = await workloads[name](size, shapes);

process.on("message", () => {
  const start = performance.now();
  const result = run();
  const time = ((performance.now() - start) * 1e6) / size;
  assert.equal(result, expected, `${name} gave a wrong result`);
  process.send({ time, heap: heap?.() });
});
process.send("ready");
