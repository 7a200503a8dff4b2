-- Types into each file, and prints the line of each error that Neovim then shows.
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function await(what, holds)
  assert(vim.wait(120000, holds, 10), "no " .. what .. " in " .. vim.fn.expand("%"))
end

local function visit(file)
  if vim.fn.expand("%:t") ~= file then
    vim.cmd("hide edit " .. file)
  end
end

local function show(file, keys)
  visit(file)
  if keys then
    vim.cmd("normal! " .. keys)
  end
  await("error", function() return #errors() > 0 end)
  for _, d in ipairs(errors()) do
    io.stdout:write(("%s:%d: %s\n"):format(file, d.lnum + 1, d.message:match("[^\n]*")))
  end
end

local function undo(file)
  visit(file)
  vim.cmd("silent undo")
  await("end to the errors", function() return #errors() == 0 end)
end

local ok, failure = pcall(function()
  show("tree.tig", "3GA + missing")
  undo("tree.tig")
  show("tree.sem", "2Goslip = λρ. nowhere ρ")
  show("tree.tig")
  undo("tree.sem")
  visit("tree.tig")
  await("end to the errors", function() return #errors() == 0 end)

  vim.cmd("normal! 3G0f*")
  local answers = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 120000)
  io.stdout:write(select(2, next(answers)).result.contents.value, "\n")
end)
if not ok then
  io.stderr:write(failure, "\n")
end
vim.cmd(ok and "qall!" or "cquit")
