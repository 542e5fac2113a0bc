-- Line for line with ring-*.conch.
local threads = require "threads"
local send, listen, band = threads.send, threads.listen, bit.band
local channels = { [0] = threads.channel(), threads.channel(), threads.channel(), threads.channel() }
local function head()
  local x, xc, c = 0, 0, 0
  for _ = 1, 1000000 do
    c = send(channels[0], c, x) + 4
    xc = x; c, x = listen(channels[3], c); c = c + 1
    xc = x; x = band(x, 65535); c = c + 4
  c = c + 1 end
  c = send(channels[0], c, -1) + 1
  c = listen(channels[3], c) + 1
  return c + 1, x
end
local function link(number)
  return function()
    local x, xc, c, from, to = 0, 0, 0, channels[number - 1], channels[number]
    repeat
      xc = x; c, x = listen(from, c); c = c + 1
      c = c + 5; if x > -1 then
        xc = x; x = x * (2 * number + 1); c = c + 4
        xc = x; x = x + number; c = c + 4 end
      c = send(to, c, x) + 4
    c = c + 4 until x <= -1
    return c
  end
end
threads.run { head, link(1), link(2), link(3) }
