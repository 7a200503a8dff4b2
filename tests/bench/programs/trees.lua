local function tl(t) return t and t[2] end
local function grow(n) if tl(n) then return {grow(n[2]), grow(n[2][2])} end return "leaf" end
local function mirror(t) if t == "leaf" then return t end return {mirror(t[2]), mirror(t[1])} end
local function leaves(t)
  local work, count = {t, false}, false
  while work do
    t, work = work[1], work[2]
    if t == "leaf" then count = {false, count} else work = {t[1], {t[2], work}} end
  end
  return count
end
local size, n, count = io.read("n"), false, false
for _ = 1, size do n = {false, n} end
for _ = 1, size * size do count = leaves(mirror(grow(n))) end
local length = 0
while count do length, count = length + 1, count[2] end
print(length)
