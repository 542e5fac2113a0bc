-- Line for line with lookup.conch. The threads only read the table, so they run one after another.
-- The arguments are the number of threads and of turns.
local band, values = bit.band, { [0] = 3, 1, 4, 1, 5, 9, 2, 6 }
local function thread(turns)
  local x, xc, y, yc, z, zc, c = 0, 0, 0, 0, 0, 0, 0
  repeat
    yc = y; y = band(turns, 7); c = c + 4
    xc = x; x = values[y] or 0; c = c + 7
    c = c + 5; if x > 3 then
      zc = z; z = z + x; c = c + 7 end
  turns = turns - 1; c = c + 1 until turns == 0
  return c + 1, z
end
local cycles, result
for _ = 1, tonumber(arg[1]) do cycles, result = thread(tonumber(arg[2])) end
print(cycles, result)
