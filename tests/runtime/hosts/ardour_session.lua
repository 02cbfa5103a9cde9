-- ardour7-lua ardour_session.lua make FOLDER: makes a session with two instruments.
-- ardour7-lua ardour_session.lua TAKE FOLDER FRAMES: opens it, and records each on an audio track.
local mode, folder, frames = arg[1], arg[2], tonumber(arg[3])

local function wait_until(condition)
  for _ = 1, 30000 do
    if condition() then return end
    ARDOUR.LuaAPI.usleep(10000)
  end
  error("Ardour did not get there")
end

local function add_instrument(name)
  local one_midi = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  local one_audio = ARDOUR.ChanCount(ARDOUR.DataType("audio"), 1)
  local track = Session:new_midi_track(one_midi, one_audio, false, ARDOUR.PluginInfo(), nil, nil, 1,
    name, ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false):front()
  local plugin = ARDOUR.LuaAPI.new_plugin(Session, name, ARDOUR.PluginType.VST3, "")
  assert(not plugin:isnil(), "Ardour has no " .. name)
  assert(track:add_processor_by_index(plugin, 0, nil, true) == 0)
  return plugin
end

local function index_of(plugin, name)
  local inner = plugin:to_insert():plugin(0)
  for i = 0, inner:parameter_count() - 1 do
    if inner:parameter_label(i) == name then return i end
  end
  error("there is no parameter " .. name)
end

-- Each point is { frame, value }.
local function automate(plugin, name, points)
  local index = index_of(plugin, name)
  local automation, curve = ARDOUR.LuaAPI.plugin_automation(plugin, index)
  curve:set_interpolation(Evoral.InterpolationStyle.Discrete)
  for _, point in ipairs(points) do
    curve:add(Temporal.timepos_t(point[1]), point[2], false, false)
  end
  local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
  plugin:to_automatable():automation_control(parameter, false):set_automation_state(
    ARDOUR.AutoState.Play)
end

local function play_through(frame)
  Session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
  wait_until(function() return Session:transport_sample() > frame end)
  Session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
  wait_until(function() return Session:transport_stopped() end)
end

local function record(names)
  for _, name in ipairs(names) do
    local track = Session:new_audio_track(1, 1, nil, 1, mode .. " " .. name,
      ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false):front()
    track:input():disconnect_all(nil)
    track:input():audio(0):connect(Session:route_by_name(name):output():audio(0):name())
    track:rec_enable_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
    wait_until(function() return track:rec_enable_control():get_value() == 1 end)
  end
  Session:goto_start(false)
  wait_until(function() return Session:transport_sample() == 0 end)
  Session:maybe_enable_record(false)
  play_through(frames)
  for _, name in ipairs(names) do
    local track = Session:route_by_name(mode .. " " .. name):to_track()
    wait_until(function() return track:playlist():n_regions() > 0 end)
    track:rec_enable_control():set_value(0, PBD.GroupControlDisposition.NoGroup)
    wait_until(function() return track:rec_enable_control():get_value() == 0 end)
  end
end

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
if mode == "make" then
  assert(create_session(folder, "session", 48000))
  local organ = add_instrument("Organ")
  local crate = add_instrument("Crate")
  ARDOUR.LuaAPI.set_processor_param(organ, index_of(organ, "level"), 0.25)
  local inner = crate:to_insert():plugin(0)
  assert(inner:load_preset(inner:preset_by_label("Thin")))
  automate(organ, "seed", { { 0, 0 }, { 25600, 1 } })
  automate(crate, "seed", { { 0, 0 }, { 25600, 5 } })
  automate(crate, "size", { { 0, 2 }, { 30000, 3 } })
  play_through(4096) -- a plug-in gets its edits with a block
else
  assert(load_session(folder, "session"))
  record({ "Organ", "Crate" })
end
assert(Session:save_state("", false, false, false, false, false) == 0)
close_session()
print("finished")
