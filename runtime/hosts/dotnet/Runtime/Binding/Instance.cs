using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Thrum
{
    /// <summary>
    /// One playing copy of a patch. Inputs start at their defaults, and no trigger is fired.
    ///
    /// Any thread may send events. They happen `offset` frames after the start of the next
    /// Process(), and return false if too many are waiting. Neither they nor Process() make garbage,
    /// unless a wrong input or value makes them throw ThrumException.
    /// </summary>
    public sealed class Instance : IDisposable
    {
        const int ChunkFrames = 512;

        readonly InstanceHandle handle;
        readonly int inputCount, outputCount;
        readonly float[] samples;  // a chunk of each audio input, then of each output
        readonly IntPtr[] channels;
        volatile Dictionary<string, int> indices;

        public Instance(Patch patch, ulong seed = 0)
        {
            inputCount = patch.AudioInputCount;
            outputCount = patch.Outputs.Count;
            channels = new IntPtr[inputCount + outputCount];
            samples = new float[channels.Length * ChunkFrames];
            IntPtr instance, error;
            Native.Check(
                Native.thrum_instance_create(patch.handle, seed, out instance, out error), error);
            handle = new InstanceHandle(instance, samples);
            for (int i = 0; i < channels.Length; ++i)
                channels[i] = Marshal.UnsafeAddrOfPinnedArrayElement(samples, i * ChunkFrames);
            Follow(patch);
        }

        /// <summary>The latest version.</summary>
        public Patch Patch { get; private set; }

        /// <summary>Whether the sound has died away, and no event is waiting.</summary>
        public bool IsSilent
        {
            get
            {
                int silent;
                Native.Check(Native.thrum_instance_is_silent(handle, out silent));
                return silent != 0;
            }
        }

        /// <summary>The input's index, which outlasts a reload.</summary>
        public int FindInput(string name)
        {
            int input;
            return indices.TryGetValue(name, out input) ? input : AskForInput(name);
        }

        /// <summary>Sets a number, which is clamped to its range, or a choice.</summary>
        public bool Set(int input, float value, long offset = 0) =>
            Sent(Native.thrum_instance_set(handle, input, value, offset));

        /// <summary>Moves a number to `value` in a straight line.</summary>
        public bool Glide(int input, float value, int frames, long offset = 0) =>
            Sent(Native.thrum_instance_glide(handle, input, value, frames, offset));

        /// <summary>Fires a trigger; a velocity of 1 is a normal hit.</summary>
        public bool Fire(int input, float velocity = 1, long offset = 0) =>
            Sent(Native.thrum_instance_fire(handle, input, velocity, offset));

        /// <summary>Gives the numbers and choices the values of one of Patch.Presets.</summary>
        public bool SetPreset(int preset, int glideFrames = 0, long offset = 0) =>
            Sent(Native.thrum_instance_set_preset(handle, preset, glideFrames, offset));

        public bool SendMidi(byte status, byte first, byte second, long offset = 0)
        {
            // Every platform of Unity and Godot is little-endian.
            uint message = (uint)(status | first << 8 | second << 16);
            return Sent(Native.thrum_instance_send_midi(handle, ref message, (UIntPtr)3, offset));
        }

        /// <summary>From the next block, it is what a new instance with this seed would be.</summary>
        public bool Reset(ulong seed) => Sent(Native.thrum_instance_reset(handle, seed));

        /// <summary>
        /// Plays into interleaved samples, from which the patch's audio inputs are first read. A
        /// mono patch fills every channel; outputs beyond the last channel wrap around and are
        /// averaged. With `multiply`, the samples are scaled by the sound instead of replaced. One
        /// thread at a time may call it.
        /// </summary>
        public void Process(float[] interleaved, int channelCount, int frames, bool multiply = false)
        {
            if (channelCount < 1 || frames < 0 || (long)frames * channelCount > interleaved.Length)
                throw new ArgumentException("the buffer does not hold these frames and channels");
            for (int done = 0; done < frames; done += ChunkFrames)
            {
                int count = Math.Min(ChunkFrames, frames - done);
                int first = done * channelCount;
                for (int input = 0; input < inputCount; ++input)
                {
                    int from = first + input % channelCount;
                    for (int i = 0; i < count; ++i)
                        samples[input * ChunkFrames + i] = interleaved[from + i * channelCount];
                }
                Native.Check(Native.thrum_instance_process(
                    handle, ref channels[0], inputCount, ref channels[inputCount], outputCount,
                    count));
                Interleave(interleaved, first, channelCount, count, multiply);
            }
        }

        /// <summary>
        /// Fades over to another version of the patch, loaded at the same rate, which keeps the
        /// values that were set. The numbers of channels stay those of the first version.
        /// </summary>
        public void Reload(Patch patch)
        {
            IntPtr error;
            Native.Check(Native.thrum_instance_reload(handle, patch.handle, out error), error);
            Follow(patch);
        }

        /// <summary>
        /// Frees the versions that reloads have replaced. Returns what has gone wrong while playing
        /// since the last call, or null. Not for the audio thread.
        /// </summary>
        public string Collect()
        {
            IntPtr error;
            int status = Native.thrum_instance_collect(handle, out error);
            return status == Native.Ok ? null : Native.Message(status, error);
        }

        /// <summary>From 1 down to 0, where the faintest parts go and it costs least.</summary>
        public void SetDetail(float detail) =>
            Native.Check(Native.thrum_instance_set_detail(handle, detail));

        /// <summary>Whether Process() waits for neural generators, as a bounce should.</summary>
        public void SetOffline(bool offline) =>
            Native.Check(Native.thrum_instance_set_offline(handle, offline ? 1 : 0));

        /// <summary>Waits until neural generators have their takes. Not during Process().</summary>
        public void Prepare()
        {
            IntPtr error;
            Native.Check(Native.thrum_instance_prepare(handle, out error), error);
        }

        public void Dispose() { handle.Dispose(); }

        static bool Sent(int status)
        {
            if (status != Native.ErrorQueueFull) Native.Check(status);
            return status == Native.Ok;
        }

        int AskForInput(string name)
        {
            int input;
            IntPtr error;
            Native.Check(
                Native.thrum_instance_find_input(handle, Native.Utf8(name), out input, out error),
                error);
            return input;
        }

        void Follow(Patch patch)
        {
            var found = new Dictionary<string, int>();
            foreach (PatchInput input in patch.Inputs) found[input.Name] = AskForInput(input.Name);
            indices = found;
            Patch = patch;
        }

        void Interleave(float[] into, int first, int channelCount, int frames, bool multiply)
        {
            float gain = 1f / ((outputCount + channelCount - 1) / channelCount);
            for (int channel = 0; channel < channelCount; ++channel)
            {
                int firstOutput = outputCount == 1 ? 0 : channel;
                for (int i = 0; i < frames; ++i)
                {
                    float sum = 0;
                    for (int output = firstOutput; output < outputCount; output += channelCount)
                        sum += gain * samples[(inputCount + output) * ChunkFrames + i];
                    int at = first + i * channelCount + channel;
                    into[at] = multiply ? into[at] * sum : sum;
                }
            }
        }
    }
}
