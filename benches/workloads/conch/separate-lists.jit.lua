-- Line for line with squares.conch and bits.conch. They share nothing, so they run one after another.
local band, floor = bit.band, math.floor
local function squares(last)
  local x, xc, y, yc, z, zc, c, list = 0, 0, 0, 0, 0, 0, 0, {}
  while true do c = c + 4; if x >= last then break end
    xc = x; x = x + 1; c = c + 4
    yc = y; y = floor(x / 10000); c = c + 7
    yc = y; y = y * 10000; c = c + 4
    yc = y; y = x - y; c = c + 7
    yc = y; y = y * y; c = c + 4
    zc = z; z = floor(y / 10000); c = c + 7
    zc = z; z = z * 10000; c = c + 4
    yc = y; y = y - z; c = c + 7
    c = c + 5; if y == 9696 then
      list[#list + 1] = x; c = c + 4 end
  c = c + 1 end
  return c + 1, list[#list]
end
local function bits(last)
  local x, xc, y, yc, z, zc, c, list = 0, 0, 0, 0, 0, 0, 0, {}
  while true do c = c + 4; if x >= last then break end
    xc = x; x = x + 1; c = c + 4
    yc = y; y = x; c = c + 7
    zc = z; z = 0; c = c + 4
    while true do c = c + 3; if y == 0 then break end
      local lower = y - 1; c = c + 4
      yc = y; y = band(y, lower); c = c + 4
      zc = z; z = z + 1; c = c + 4
    c = c + 1 end
    c = c + 5; if z == 4 then
      list[#list + 1] = x; c = c + 4 end
  c = c + 1 end
  return c + 1, list[#list]
end
local cycles, result = squares(20000000)
print(math.max(cycles, (bits(6000000))), result)
