// One workload in a process of its own, so that no other has shaped what the engine optimises for.
import assert from "node:assert/strict";
import { workloads } from "./workloads.mjs";

const [name, size, shapes, repeats] = JSON.parse(process.argv[2]);
const { run, expected, heap } = await workloads[name](size, shapes);
const times = Array.from({ length: repeats }, () => {
  const start = performance.now();
  const result = run();
  const time = performance.now() - start;
  assert.equal(result, expected, `${name} gave a wrong result`);
  return time;
});
console.log(JSON.stringify({ times, heap: heap?.() }));
