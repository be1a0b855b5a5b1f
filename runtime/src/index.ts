/*! FP Lantern runtime: index. MIT licence. */

export { Lens } from "./lens.js";
export type { Chain, Focus } from "./lens.js";
export type { NonEmptyList } from "./non-empty-list.js";
export { Option } from "./option.js";
export { Reader } from "./reader.js";
export { ReaderWriterState } from "./reader-writer-state.js";
export { State } from "./state.js";
export { Validation } from "./validation.js";
export type { Fail, ValidationNel } from "./validation.js";
export { Writer } from "./writer.js";
