-- Conch's threads as coroutines, for the twins. Each thread keeps its own clock in a local, runs
-- ahead of the others, and calls `turn` only before a line whose order matters.
local resume, yield = coroutine.resume, coroutine.yield
local threads, free, held, running = {}, {}, {}, nil

-- Waits until no other thread has an earlier line.
function threads.turn(clock)
  local self, place = running, #held
  local time = clock * 256 + self.number
  if #free == 0 and (place == 0 or time < held[place].time) then return end
  while place > 0 and held[place].time < time do
    held[place + 1] = held[place]; place = place - 1
  end
  self.time, held[place + 1] = time, self
  yield()
end

function threads.channel()
  return { first = 1, last = 0, senders = false }
end

-- Meets a thread on the other side, and returns the clock of the meeting and the other's value.
local function meet(channel, sends, clock, value)
  local first = channel.first
  if first <= channel.last and channel.senders ~= sends then
    local other = channel[first]
    if first == channel.last then channel.first, channel.last = 1, 0
    else channel[first], channel.first = nil, first + 1 end
    if other.clock > clock then clock = other.clock end
    other.clock, other.value, value = clock, value, other.value
    free[#free + 1] = other
    return clock, value
  end
  local self, last = running, channel.last + 1
  self.clock, self.value = clock, value
  channel[last], channel.last, channel.senders = self, last, sends
  yield()
  return self.clock, self.value
end

function threads.send(channel, clock, value) return (meet(channel, true, clock, value)) end
function threads.listen(channel, clock) return meet(channel, false, clock, 0) end

-- Runs functions that return their clock and result, and prints the cycles and the first's result.
function threads.run(bodies)
  local cycles, first = 0, nil
  for index, body in ipairs(bodies) do
    free[index] = { number = index - 1, coroutine = coroutine.create(function()
      local clock, result = body()
      cycles = math.max(cycles, clock)
      if index == 1 then first = result end
    end) }
  end
  while #free + #held > 0 do
    local from = #free > 0 and free or held
    running, from[#from] = from[#from], nil
    assert(resume(running.coroutine))
  end
  print(cycles, first)
end

return threads
