using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Thrum
{
    public enum InputType { Number, Trigger, Choice, Audio }

    /// <summary>One of a patch's inputs.</summary>
    public sealed class PatchInput
    {
        internal PatchInput(Native.InputInfo info)
        {
            Name = Native.Text(info.Name);
            About = Native.Text(info.About);
            Unit = Native.Text(info.Unit);
            Type = (InputType)info.Type;
            Options = Native.Texts(info.Options, info.OptionCount);
            Default = info.Default;
            Min = info.Min;
            Max = info.Max;
        }

        public string Name { get; }
        public string About { get; }
        /// <summary>"", "Hz", "s", or "gain" or "ratio" for a linear factor.</summary>
        public string Unit { get; }
        public InputType Type { get; }
        /// <summary>Of a choice, whose value is an index into them.</summary>
        public IReadOnlyList<string> Options { get; }
        /// <summary>Of a trigger, the velocity with which a render fires it.</summary>
        public float Default { get; }
        /// <summary>Infinite where the patch gives none, as Max is.</summary>
        public float Min { get; }
        public float Max { get; }
    }

    /// <summary>A named set of values for a patch's inputs.</summary>
    public sealed class PatchPreset
    {
        internal PatchPreset(Native.PresetInfo info, int inputCount)
        {
            var values = new float[inputCount];
            if (inputCount > 0) Marshal.Copy(info.Values, values, 0, inputCount);
            Name = Native.Text(info.Name);
            Values = values;
        }

        public string Name { get; }
        /// <summary>One for each input; NaN for an input that the preset leaves alone.</summary>
        public IReadOnlyList<float> Values { get; }
    }

    public sealed class LoadOptions
    {
        /// <summary>The preset whose values become the defaults.</summary>
        public string Preset;
        /// <summary>Each "INPUT=VALUE" or "NODE.PARAM=VALUE".</summary>
        public string[] Settings;
        /// <summary>Reads every file in place of the file system; null means no such file.</summary>
        public Func<string, byte[]> Read;
        /// <summary>How many events may wait in each instance; 512 by default.</summary>
        public uint MaxEvents;
    }

    /// <summary>
    /// A patch compiled for one sample rate. It never changes, and its instances share its samples
    /// and models. They play on when it is disposed.
    /// </summary>
    public sealed class Patch : IDisposable
    {
        static readonly Native.ReadFunction readFunction = ReadFile;

        internal readonly PatchHandle handle;

        /// <summary>`path` is a file, or a name in the patch library. Throws ThrumException.</summary>
        public Patch(string path, double rate, LoadOptions options = null)
        {
            handle = Load(path, rate, options ?? new LoadOptions());
            IntPtr found;
            Native.Check(Native.thrum_patch_get_info(handle, out found));
            var info = Marshal.PtrToStructure<Native.PatchInfo>(found);
            Name = Native.Text(info.Name);
            About = Native.Text(info.About);
            Rate = info.Rate;
            LatencyFrames = info.LatencyFrames;
            AudioInputCount = info.AudioInputCount;
            Outputs = Native.Texts(info.Outputs, info.OutputCount);
            Files = Native.Texts(info.Files, info.FileCount);
            Warnings = Native.Texts(info.Warnings, info.WarningCount);

            var inputs = new PatchInput[info.InputCount];
            for (int i = 0; i < inputs.Length; ++i)
            {
                Native.Check(Native.thrum_patch_get_input(handle, i, out found));
                inputs[i] = new PatchInput(Marshal.PtrToStructure<Native.InputInfo>(found));
            }
            Inputs = inputs;
            var presets = new PatchPreset[info.PresetCount];
            for (int i = 0; i < presets.Length; ++i)
            {
                Native.Check(Native.thrum_patch_get_preset(handle, i, out found));
                var preset = Marshal.PtrToStructure<Native.PresetInfo>(found);
                presets[i] = new PatchPreset(preset, inputs.Length);
            }
            Presets = presets;
        }

        public string Name { get; }
        public string About { get; }
        public double Rate { get; }
        public int LatencyFrames { get; }
        public int AudioInputCount { get; }
        public IReadOnlyList<PatchInput> Inputs { get; }
        public IReadOnlyList<PatchPreset> Presets { get; }
        public IReadOnlyList<string> Outputs { get; }
        /// <summary>The patch, then all that it names: what to watch for a reload.</summary>
        public IReadOnlyList<string> Files { get; }
        public IReadOnlyList<string> Warnings { get; }

        /// <summary>The preset's index. Makes no garbage unless it throws.</summary>
        public int FindPreset(string name)
        {
            for (int i = 0; i < Presets.Count; ++i)
                if (Presets[i].Name == name) return i;
            int preset;
            IntPtr error;
            Native.Check(
                Native.thrum_patch_find_preset(handle, Native.Utf8(name), out preset, out error),
                error);
            return preset;
        }

        /// <summary>The value of "250 ms", "-6 dB" or an option's name in this input.</summary>
        public float Parse(int input, string text)
        {
            float value;
            IntPtr error;
            Native.Check(
                Native.thrum_patch_parse_value(
                    handle, input, Native.Utf8(text), out value, out error),
                error);
            return value;
        }

        public void Dispose() { handle.Dispose(); }

        sealed class Reader
        {
            public Func<string, byte[]> Read;
            public Exception Failure;
        }

        // An exception must not pass through Thrum's own frames.
        [MonoPInvokeCallback(typeof(Native.ReadFunction))]
        static int ReadFile(IntPtr user, IntPtr path, IntPtr file)
        {
            var reader = (Reader)GCHandle.FromIntPtr(user).Target;
            try
            {
                byte[] bytes = reader.Read(Native.Text(path));
                if (bytes == null) return 1;
                return Native.thrum_file_append(file, bytes, (UIntPtr)bytes.Length);
            }
            catch (Exception failure)
            {
                reader.Failure = failure;
                return 1;
            }
        }

        static PatchHandle Load(string path, double rate, LoadOptions given)
        {
            var reader = new Reader { Read = given.Read };
            var held = new List<GCHandle> { GCHandle.Alloc(reader) };
            Func<object, IntPtr> pin = array =>
            {
                held.Add(GCHandle.Alloc(array, GCHandleType.Pinned));
                return held[held.Count - 1].AddrOfPinnedObject();
            };
            try
            {
                IntPtr[] settings =
                    Array.ConvertAll(given.Settings ?? new string[0], s => pin(Native.Utf8(s)));
                var options = new Native.LoadOptions
                {
                    StructSize = (UIntPtr)Marshal.SizeOf<Native.LoadOptions>(),
                    Settings = pin(settings),
                    SettingCount = (UIntPtr)settings.Length,
                    User = GCHandle.ToIntPtr(held[0]),
                    MaxEvents = (UIntPtr)given.MaxEvents,
                };
                if (given.Preset != null) options.Preset = pin(Native.Utf8(given.Preset));
                if (given.Read != null)
                    options.Read = Marshal.GetFunctionPointerForDelegate(readFunction);

                IntPtr patch, error;
                int status = Native.thrum_patch_load(
                    Native.Utf8(path), rate, ref options, out patch, out error);
                if (status == Native.Ok) return new PatchHandle(patch);
                string message = Native.Message(status, error);
                if (reader.Failure != null) message += " (" + reader.Failure.Message + ")";
                throw new ThrumException(status, message);
            }
            finally
            {
                foreach (GCHandle each in held) each.Free();
            }
        }
    }
}
