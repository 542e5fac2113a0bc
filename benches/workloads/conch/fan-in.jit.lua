-- Line for line with fan-in-*.conch, with four sources.
local threads = require "threads"
local send, listen, turn, band = threads.send, threads.listen, threads.turn, bit.band
local channel = threads.channel()
local function collector()
  local x, xc, y, yc, c = 0, 0, 0, 0, 0
  for _ = 1, 2000000 do
    xc = x; c, x = listen(channel, c); c = c + 1
    yc = y; y = y * 31; c = c + 4
    yc = y; y = y + x; c = c + 7
    yc = y; y = band(y, 1048575); c = c + 4
  c = c + 1 end
  return c + 1, y
end
local function source(z)
  return function()
    local x, xc, y, yc, c = 0, 0, 0, 0, 0
    for _ = 1, 500000 do
      yc = y; y = y + z; c = c + 7
      yc = y; y = band(y, 65535); c = c + 4
      xc = x; x = band(y, 1); c = c + 7
      c = c + 4; if x == 0 then
        yc = y; y = y / 2; c = c + 4 end
      turn(c); c = send(channel, c, y) + 4
    c = c + 1 end
    return c
  end
end
threads.run { collector, source(3), source(5), source(7), source(11) }
