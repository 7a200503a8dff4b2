local n, distance, total = io.read("n"), {}, 0
for i = 1, n do
  distance[i] = {}
  for j = 1, n do distance[i][j] = 1 + ((i - 1) * (i - 1) * 7 + (j - 1) * 131 + (i - 1) * (j - 1) * 17) % 997 end
end
for k = 1, n do
  for i = 1, n do
    for j = 1, n do
      local d = distance[i][k] + distance[k][j]
      if d < distance[i][j] then distance[i][j] = d end
    end
  end
end
for i = 1, n do total = total + distance[i][n + 1 - i] end
print(total)
