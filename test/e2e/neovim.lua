-- Works in the current folder as a user would, and prints what Neovim made of each answer as JSON.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(30000, condition, 20), "timed out waiting for " .. what)
end

local function edit(path)
  vim.cmd.edit(path)
  wait("the server", function()
    local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    return client ~= nil and client.initialized
  end)
  return vim.api.nvim_get_current_buf()
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text .. " is not in the buffer")
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.context = method == "references" and { includeDeclaration = true } or nil
  return vim.lsp.get_clients({ bufnr = 0 })[1]:request_sync("textDocument/" .. method, params, 30000, vim.fn.bufnr()).result
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function underlined(buffer, count)
  wait(count .. " diagnostics", function() return #vim.diagnostic.get(buffer) == count end)
  return vim.tbl_map(function(found)
    return vim.api.nvim_buf_get_text(buffer, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
  end, vim.diagnostic.get(buffer))
end

local function places(locations)
  local names = vim.tbl_map(function(item)
    return vim.fs.basename(item.filename) .. ":" .. item.lnum
  end, vim.lsp.util.locations_to_items(locations, "utf-16"))
  table.sort(names)
  return names
end

local page = edit("templates/page.j2")
seen.typo = underlined(page, 1)
go_to("uper")
vim.lsp.buf.code_action({ apply = true })
underlined(page, 0)
go_to("upper")
seen.hover = ask("hover").contents.value
go_to("20")
seen.signature = ask("signatureHelp").signatures[1].label
go_to("main")
seen.definition = places(ask("definition"))
seen.references = places(ask("references"))
seen.outline = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol"))

vim.api.nvim_buf_set_lines(page, 2, 2, true, { "😀 {{ user. " })
vim.fn.cursor(3, 99)
seen.fields = vim.tbl_map(function(item) return item.label end, ask("completion"))
vim.api.nvim_buf_set_lines(page, 2, 3, true, {})

go_to("main")
vim.lsp.buf.rename("content")
wait("the rename", function() return text_of(page):find("content") ~= nil end)
if vim.env.FORMATS then vim.lsp.buf.format({ timeout_ms = 30000 }) end
seen.page = text_of(page)

local base = edit("templates/base.j2")
seen.base = text_of(base)
underlined(page, 0)
vim.api.nvim_buf_set_lines(base, 0, -1, true, { "no blocks" })
seen.orphan = underlined(page, 1)

vim.lsp.get_clients()[1]:stop()
wait("the server to stop", function() return #vim.lsp.get_clients() == 0 end)
io.stdout:write(vim.json.encode(seen))
