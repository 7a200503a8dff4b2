local total = 0
local function steps(n)
  local count = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n / 2 else n = 3 * n + 1 end
    count = count + 1
  end
  return count
end
for turns = io.read("n"), 1, -1 do
  for n = 1, 200 * turns do total = total + steps(n) end
end
print(total)
