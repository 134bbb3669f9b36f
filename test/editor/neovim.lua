-- From the project's root: nvim --headless -u NONE -i NONE -n -c "luafile test/editor/neovim.lua"
-- Runs the set-up that docs/editors.md gives, word for word, in the real client.
local ok, problem = pcall(function()
  local checkout = vim.fn.getcwd()
  local page = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  local setup = page:match("```lua\n(.-)```"):gsub("/path/to/hedgerow", function() return checkout end)
  assert(loadstring(setup))()

  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile({ "rules:", "  no-secrets: { forbid: //password }" }, folder .. "/hedgerow.yaml")
  vim.fn.writefile({ '{"é😀": 0, "password": 1}' }, folder .. "/a.json")
  vim.cmd("filetype on | edit " .. folder .. "/a.json")

  local function shows(count)
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end), "expected " .. count .. " findings")
  end
  shows(1)
  local found = vim.diagnostic.get(0)[1]
  assert(vim.fn.getline(1):sub(found.col + 1, found.end_col) == '"password"', "the finding is off its key")
  vim.cmd("s/password/user/")
  shows(0)
  vim.fn.writefile({ "rules:", "  no-users: { forbid: //user }" }, folder .. "/hedgerow.yaml")
  shows(1)
end)
io.write(ok and "  ✔ Neovim shows, clears and reloads findings\n" or tostring(problem) .. "\n")
vim.cmd(ok and "qall!" or "cquit!")
