local floor = math.floor
local n, s = io.read("n"), 0
for a = n, 1, -1 do
  for b = n, 1, -1 do
    local x, y = a, b
    while y ~= 0 do x, y = y, x % y end
    local m = floor(a / x) * b
    while m ~= 0 do m, s = floor(m / 10), s + m % 10 end
  end
end
print(s)
