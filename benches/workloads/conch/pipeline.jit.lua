-- Line for line with pipeline-*.conch.
local threads = require "threads"
local send, listen, band, tobit = threads.send, threads.listen, bit.band, bit.tobit
local numbers, multiples = threads.channel(), threads.channel()
local function sum()
  local x, xc, y, yc, c = 0, 0, 0, 0, 0
  repeat
    xc = x; c, x = listen(multiples, c); c = c + 1
    yc = y; y = tobit(y + x); c = c + 7
  c = c + 4 until x <= 0
  return c + 1, y
end
local function filter()
  local x, xc, y, yc, c = 0, 0, 0, 0, 0
  repeat
    xc = x; c, x = listen(numbers, c); c = c + 1
    yc = y; y = band(x, 3); c = c + 7
    c = c + 4; if y == 0 then
      c = send(multiples, c, x) + 4 end
  c = c + 4 until x <= 0
  return c
end
local function source()
  local c = 0
  for number = 5000000, 1, -1 do c = send(numbers, c, number) + 1; c = c + 1 end
  return send(numbers, c, 0) + 1
end
threads.run { sum, filter, source }
