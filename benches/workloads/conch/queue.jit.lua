-- Line for line with queue-*.conch, with seven workers.
local threads = require "threads"
local turn, band, floor = threads.turn, bit.band, math.floor
local list, length, cursor, done = {}, 0, 0, 0
local function producer()
  local x, xc, c = 0, 0, 0
  for _ = 1, 500000 do
    xc = x; x = x * 75; c = c + 4
    xc = x; x = x + 74; c = c + 4
    xc = x; x = band(x, 65535); c = c + 4
    turn(c); length = length + 1; list[length] = x; c = c + 4
  c = c + 1 end
  turn(c); done = 1
  return c + 1
end
local function worker()
  local x, xc, y, yc, z, zc, c = 0, 0, 0, 0, 0, 0, 0
  repeat
    while true do turn(c); if cursor == length then break end
      cursor = cursor + 1; xc = x; x = list[cursor]; c = c + 4
      while true do c = c + 3; if x == 0 then break end
        yc = y; y = floor(x / 10); c = c + 7
        zc = z; z = z + x; c = c + 7
        yc = y; y = y * 10; c = c + 4
        zc = z; z = z - y; c = c + 7
        xc = x; x = floor(x / 10); c = c + 4
      c = c + 1 end
    c = c + 1 end
  c = c + 1 until done ~= 0
  return c + 1, z
end
threads.run { producer, worker, worker, worker, worker, worker, worker, worker }
