import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cliPath, project, root } from "../support/project.ts";
import { COPY, LENS_UPDATE } from "../support/samples.ts";

const [, SET_UP] = /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(root, "docs/other-editors.md"), "utf8"));

const BY_HAND = `
  vim.cmd("filetype on")
  vim.cmd("edit src/a.ts")
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no hint came")
  vim.api.nvim_win_set_cursor(0, { 2, 12 })
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  assert(vim.wait(60000, function() return vim.fn.search("Lens.focus", "n") > 0 end), "no edit came")
  vim.cmd("wall")`;

test("the manual's set-up gives a hint and a working fix in a headless Neovim", () => {
  const { folder, read, typeErrors } = project({
    "src/a.ts": COPY,
    "check.lua": `${SET_UP.replace('{ "fp-lantern",', `{ ${JSON.stringify(process.execPath)}, ${JSON.stringify(cliPath)},`)}\n${BY_HAND}`,
  });
  const env = { ...process.env, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder, XDG_DATA_HOME: folder };
  const nvim = spawnSync("nvim", ["--headless", "--clean", "-n", "-c", "luafile check.lua", "-c", "qall!"], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  expect(read("src/a.ts"), nvim.error?.message ?? nvim.stderr).toContain(LENS_UPDATE);
  expect(typeErrors()).toBe("");
});
