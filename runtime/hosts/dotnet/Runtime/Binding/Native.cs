// thrum.h, declared for P/Invoke. Nothing in this folder knows Unity or needs unsafe code.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Thrum
{
    /// <summary>A patch, a file or a value that Thrum cannot take.</summary>
    public sealed class ThrumException : Exception
    {
        public ThrumException(int status, string message) : base(message) { Status = status; }

        /// <summary>The C API's code.</summary>
        public int Status { get; }
    }

    // IL2CPP knows this attribute by its name, and makes the method callable from C.
    [AttributeUsage(AttributeTargets.Method)]
    sealed class MonoPInvokeCallbackAttribute : Attribute
    {
        public MonoPInvokeCallbackAttribute(Type type) { }
    }

    // A handle is not freed while a call that was given it runs.
    abstract class Handle : SafeHandle
    {
        protected Handle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;
    }

    sealed class PatchHandle : Handle
    {
        public PatchHandle(IntPtr patch) { SetHandle(patch); }

        protected override bool ReleaseHandle()
        {
            Native.thrum_patch_free(handle);
            return true;
        }
    }

    sealed class InstanceHandle : Handle
    {
        readonly GCHandle samples;

        // `buffer` stays pinned for as long as the instance lives.
        public InstanceHandle(IntPtr instance, float[] buffer)
        {
            SetHandle(instance);
            samples = GCHandle.Alloc(buffer, GCHandleType.Pinned);
        }

        protected override bool ReleaseHandle()
        {
            Native.thrum_instance_free(handle);
            samples.Free();
            return true;
        }
    }

    static class Native
    {
        const string Library = "thrum";
        const CallingConvention C = CallingConvention.Cdecl;

        public const int Ok = 0;
        public const int ErrorQueueFull = 6;

        [UnmanagedFunctionPointer(C)]
        public delegate int ReadFunction(IntPtr user, IntPtr path, IntPtr file);

        [StructLayout(LayoutKind.Sequential)]
        public struct LoadOptions
        {
            public UIntPtr StructSize;
            public IntPtr Settings;
            public UIntPtr SettingCount;
            public IntPtr Read, User;
            public UIntPtr MaxEvents;
            public IntPtr Preset;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct PatchInfo
        {
            public IntPtr Name, About;
            public double Rate, DurationSeconds;
            public int LatencyFrames, InputCount, AudioInputCount, OutputCount;
            public IntPtr Outputs;
            public int FileCount, WarningCount;
            public IntPtr Files, Warnings;
            public int PresetCount;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct InputInfo
        {
            public IntPtr Name, About, Unit;
            public int Type, OptionCount;
            public IntPtr Options;
            public float Default, Min, Max;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct PresetInfo
        {
            public IntPtr Name, Values;
        }

        [DllImport(Library, CallingConvention = C)]
        public static extern IntPtr thrum_status_message(int status);
        [DllImport(Library, CallingConvention = C)]
        public static extern IntPtr thrum_error_message(IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern void thrum_error_free(IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_file_append(IntPtr file, byte[] bytes, UIntPtr size);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_load(
            byte[] path, double rate, ref LoadOptions options, out IntPtr patch, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern void thrum_patch_free(IntPtr patch);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_get_info(PatchHandle patch, out IntPtr info);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_get_input(
            PatchHandle patch, int input, out IntPtr info);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_get_preset(
            PatchHandle patch, int preset, out IntPtr info);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_find_preset(
            PatchHandle patch, byte[] name, out int preset, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_patch_parse_value(
            PatchHandle patch, int input, byte[] text, out float value, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_create(
            PatchHandle patch, ulong seed, out IntPtr instance, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern void thrum_instance_free(IntPtr instance);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_set(
            InstanceHandle instance, int input, float value, long offset);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_glide(
            InstanceHandle instance, int input, float value, int frames, long offset);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_set_preset(
            InstanceHandle instance, int preset, int frames, long offset);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_fire(
            InstanceHandle instance, int input, float velocity, long offset);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_send_midi(
            InstanceHandle instance, ref uint message, UIntPtr size, long offset);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_reset(InstanceHandle instance, ulong seed);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_process(
            InstanceHandle instance, ref IntPtr inputs, int inputCount,
            ref IntPtr outputs, int outputCount, int frames);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_is_silent(InstanceHandle instance, out int silent);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_reload(
            InstanceHandle instance, PatchHandle patch, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_find_input(
            InstanceHandle instance, byte[] name, out int input, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_collect(InstanceHandle instance, out IntPtr error);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_set_offline(InstanceHandle instance, int offline);

        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_set_detail(InstanceHandle instance, float detail);
        [DllImport(Library, CallingConvention = C)]
        public static extern int thrum_instance_prepare(InstanceHandle instance, out IntPtr error);

        // Strings are marshalled in the system's code page on Windows, and Thrum takes UTF-8.
        public static byte[] Utf8(string text)
        {
            if (text == null) throw new ArgumentNullException(nameof(text));
            if (text.IndexOf('\0') >= 0) throw new ArgumentException("the text holds a null");
            return Encoding.UTF8.GetBytes(text + '\0');
        }

        public static string Text(IntPtr text)
        {
            int length = 0;
            while (Marshal.ReadByte(text, length) != 0) ++length;
            var bytes = new byte[length];
            Marshal.Copy(text, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }

        public static string[] Texts(IntPtr list, int count)
        {
            var texts = new string[count];
            for (int i = 0; i < count; ++i)
                texts[i] = Text(Marshal.ReadIntPtr(list, i * IntPtr.Size));
            return texts;
        }

        // Frees the error.
        public static string Message(int status, IntPtr error)
        {
            if (error == IntPtr.Zero) return Text(thrum_status_message(status));
            string message = Text(thrum_error_message(error));
            thrum_error_free(error);
            return message;
        }

        public static void Check(int status, IntPtr error = default(IntPtr))
        {
            if (status != Ok) throw new ThrumException(status, Message(status, error));
        }
    }
}
