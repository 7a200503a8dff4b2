local function insert(t, k)
  if not t then return {k, false, false} end
  if k < t[1] then return {t[1], insert(t[2], k), t[3]} end
  if k > t[1] then return {t[1], t[2], insert(t[3], k)} end
  return t
end
local function depths(t, d) if not t then return 0 end return d + depths(t[2], d + 1) + depths(t[3], d + 1) end
local t, seed = false, 1
for _ = 1, io.read("n") do t, seed = insert(t, seed % 50000), seed * 16807 % 2147483647 end
print(depths(t, 1))
