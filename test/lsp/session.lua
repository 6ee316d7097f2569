-- Edits main.elf as a person would, and writes what Neovim then shows as JSON. Columns are Neovim's: bytes, from 0.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

--- Puts the cursor on the last place where `text` stands in a line.
local function go(line, text)
  local content = vim.fn.getline(line)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.strridx(content, text) })
end

local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)))
  return response.result
end

local function diagnostics(buffer)
  return vim.tbl_map(function(one)
    local line = vim.api.nvim_buf_get_lines(buffer, one.lnum, one.lnum + 1, true)[1]
    return { line = one.lnum + 1, text = line:sub(one.col + 1, one.end_col), message = one.message, code = one.code }
  end, vim.diagnostic.get(buffer))
end

local function await_diagnostics(buffer, count)
  wait(count .. " diagnostics", function() return #vim.diagnostic.get(buffer) == count end)
  return diagnostics(buffer)
end

local function places(locations)
  return vim.tbl_map(function(item)
    return vim.fn.fnamemodify(item.filename, ":t") .. ":" .. item.lnum .. " " .. item.text:sub(item.col):match("[^%s)]+")
  end, vim.lsp.util.locations_to_items(locations, "utf-16"))
end

local function session()
  vim.o.hidden = true
  vim.cmd("edit main.elf")
  local main = vim.api.nvim_get_current_buf()
  seen.opened = await_diagnostics(main, 1)

  go(2, "bool")
  vim.cmd("normal! cwℕ")
  seen.mended = await_diagnostics(main, 0)

  go(2, "⊢app")
  seen.hover = ask("hover").contents.value
  go(3, "𝑥")
  seen.bound = ask("hover").contents.value
  seen.binder = places(ask("definition"))
  go(3, "T")
  seen.free = ask("hover").contents.value
  go(2, "ℕ")
  seen.definition = places(ask("definition"))
  go(2, "𝟘")
  seen.references = places(ask("references", { context = { includeDeclaration = true } }))
  seen.outline = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol"))

  go(2, "cc")
  local _, item = next(ask("completion").items)
  seen.completion = { item.label, item.textEdit.range["end"].character - item.textEdit.range.start.character }

  local messages = {}
  vim.lsp.handlers["window/showMessage"] = function(_, params) table.insert(messages, params.message) end
  vim.lsp.codelens.refresh()
  wait("a lens", function() return #vim.lsp.codelens.get(main) > 0 end)
  go(4, "%query")
  vim.lsp.codelens.run()
  wait("the answer", function() return #messages > 0 end)
  seen.message = messages[1]
  seen.lens = ask("codeLens")[1].command.title

  vim.cmd("edit base.elf")
  go(1, "ℕ")
  vim.cmd("normal! sN")
  wait("an error in the later file", function() return #vim.diagnostic.get(main) > 0 end)
  seen.later = diagnostics(main)
end

local ok, failure = xpcall(session, debug.traceback)
seen.failure = not ok and failure or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
