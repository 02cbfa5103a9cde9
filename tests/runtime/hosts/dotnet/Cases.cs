// Cases CASE ASSETS [ARGUMENT...]: what test_dotnet.py runs under Mono. Sound goes to standard
// output as interleaved floats.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Threading;
using Thrum;
using UnityEngine;

// Calls a component's messages as Unity does.
sealed class Rig
{
    public readonly ThrumSource source = new ThrumSource { randomSeed = false };
    public readonly Action enable, disable, update, validate;
    readonly Action<float[], int> filter;

    public Rig(string patch)
    {
        source.patch = patch;
        enable = Message<Action>("OnEnable");
        disable = Message<Action>("OnDisable");
        update = Message<Action>("Update");
        validate = Message<Action>("OnValidate");
        filter = Message<Action<float[], int>>("OnAudioFilterRead");
    }

    // The source's clip, panned with these gains, goes through the filter.
    public float[] Play(float[] stereo, float left = 1, float right = 1)
    {
        AudioClip clip = source.audioSource.clip;
        for (int i = 0; i < stereo.Length; ++i)
        {
            float sample = clip == null ? 0 : clip.samples[i / 2 % clip.samples.Length];
            stereo[i] = sample * (i % 2 == 0 ? left : right);
        }
        filter(stereo, 2);
        return stereo;
    }

    public float Settled() => Play(new float[4000]).Last();

    T Message<T>(string name) => (T)(object)Delegate.CreateDelegate(
        typeof(T), source,
        typeof(ThrumSource).GetMethod(name, BindingFlags.NonPublic | BindingFlags.Instance));
}

static class Cases
{
    static string[] arguments;

    static void Main(string[] given)
    {
        Application.streamingAssetsPath = given[1];
        arguments = given.Skip(2).ToArray();
        typeof(Cases).GetMethod(given[0]).Invoke(null, null);
    }

    static string Asset(string name) => Path.Combine(Application.streamingAssetsPath, name);

    static void Same<T>(T found, T expected)
    {
        if (!Equals(found, expected)) throw new Exception($"found {found}, not {expected}");
    }

    static void Says(string text, string part) => Same(text.Contains(part) ? part : text, part);

    static void Throws(Action action, string part)
    {
        try { action(); }
        catch (Exception error) { Says(error.Message, part); return; }
        throw new Exception("nothing was thrown for " + part);
    }

    static void Write(float[] samples)
    {
        using (var output = new BinaryWriter(Console.OpenStandardOutput()))
            foreach (float sample in samples) output.Write(sample);
    }

    // FRAMES, then FRAME INPUT VALUE for each event.
    public static void Events()
    {
        var options = new LoadOptions { Read = File.ReadAllBytes };
        var patch = new Patch(Asset("crate.yaml"), 48000, options);
        var instance = new Instance(patch, 5);
        for (int i = 1; i < arguments.Length; i += 3)
        {
            int input = instance.FindInput(arguments[i + 1]);
            float value = patch.Parse(input, arguments[i + 2]);
            long frame = long.Parse(arguments[i]);
            bool fires = patch.Inputs[input].Type == InputType.Trigger;
            Same(fires ? instance.Fire(input, value, frame) : instance.Set(input, value, frame), true);
        }
        patch.Dispose();
        GC.Collect();
        var samples = new float[2 * int.Parse(arguments[0])];
        instance.Process(samples, 2, samples.Length / 2);
        Write(samples);
    }

    public static void Binding()
    {
        var options = new LoadOptions { Preset = "groß", Settings = new[] { "tone=2" }, MaxEvents = 4 };
        var patch = new Patch(Asset("knobs.yaml"), 44100, options);
        Same(string.Join(" ", patch.Inputs.Select(i => $"{i.Name}:{i.Type}:{i.Default}")),
             "hit:Trigger:1 size:Number:4 kind:Choice:1 tone:Number:2 key:Number:0");
        Same(string.Join(" ", patch.Presets[1].Values), "NaN 2 0 0 NaN");

        var instance = new Instance(patch);
        var block = new float[3];
        Func<string> next = () => { instance.Process(block, 3, 1); return string.Join(" ", block); };
        Same(next(), "16 16 16");
        instance.SetPreset(patch.FindPreset("small"));
        instance.SendMidi(0x90, 60, 100);
        Same(next(), "62 62 62");
        instance.Reload(new Patch(Asset("knobs.yaml"), 44100));
        Same(instance.Collect(), null);
        Same(Enumerable.Range(0, 9).Count(i => instance.Set(1, i)), 4);

        Throws(() => instance.FindInput("siz"), "did you mean 'size'");
        Throws(() => patch.FindPreset("smal"), "did you mean 'small'");
        Throws(() => instance.Fire(1), "input");
        Throws(() => instance.Process(block, 2, 2), "does not hold");
        Throws(() => new Patch(Asset("音.yaml"), 48000), "音.yaml");
        options.Read = name => { throw new IOException("the archive is locked"); };
        Throws(() => new Patch("a.yaml", 48000, options), "the archive is locked");
        instance.Dispose();
        Throws(() => instance.Fire(0), "closed");
    }

    public static void Component()
    {
        var rig = new Rig("crate.yaml");
        rig.source.seed = 7;
        rig.source.Set("size", 2);
        rig.enable();
        Same(rig.source.audioSource.isPlaying && rig.source.audioSource.loop, true);
        Write(rig.Play(new float[2 * 9600], 0.5f, 0.25f));
        AudioClip clip = rig.source.audioSource.clip;
        rig.disable();
        Same(clip.destroyed && !rig.source.audioSource.isPlaying, true);
    }

    public static void Effect()
    {
        var rig = new Rig("hot.yaml");
        float[] sound = Enumerable.Range(0, 4800).Select(i => i % 100 / 200f).ToArray();
        rig.source.audioSource.clip = new AudioClip { samples = sound };
        rig.enable();
        Write(rig.Play(new float[2 * sound.Length], 1, -0.5f));
    }

    public static void Lifetime()
    {
        Rig rig = new Rig("knobs.yaml"), other = new Rig("knobs.yaml");
        rig.enable();
        other.enable();
        Same(rig.source.Instance.Patch, other.source.Instance.Patch);
        other.disable();

        // Unity does not run a source that it has culled.
        for (int i = 0; i <= 2000; ++i) rig.source.Set("tone", i);
        rig.Settled();
        rig.update();
        Same(rig.Settled(), 2001f);
        AudioSettings.ChangeRate(44100);
        Same(rig.source.Instance.Patch.Rate, 44100.0);
        Same(rig.Settled(), 2001f);

        bool running = true;
        var audio = new Thread(() => { while (Volatile.Read(ref running)) rig.Settled(); });
        audio.Start();
        for (int i = 0; i < 100; ++i) rig.source.Reload();
        Volatile.Write(ref running, false);
        audio.Join();
        Same(rig.Settled(), 2001f);

        rig.source.patch = "gone.yaml";
        rig.validate();
        rig.update();
        rig.source.Play();
        Says(Debug.log.Single(), "gone.yaml");
        Same(rig.Settled(), 0f);
    }

    public static void Inspector()
    {
        var rig = new Rig("knobs.yaml");
        var editor = new ThrumSourceEditor { target = rig.source };
        Func<string, float, string> use = (label, value) =>
        {
            GUILayout.gestures[label] = value;
            editor.OnInspectorGUI();
            GUILayout.shown.Clear();
            editor.OnInspectorGUI();
            return string.Join("; ", GUILayout.shown);
        };
        Same(use("Preset", 1), "Reload: button; Preset: groß; hit: button; size: 4 in 0 to 8; " +
                               "kind: tin; tone: 0; key: 0");
        Says(use("size", 3), "size: 3 in 0 to 8");
        rig.enable();
        Same(rig.Settled(), 13f);
        use("kind", 0);
        Same(rig.Settled(), 3f);
        use("Reset inputs", 1);
        Same(rig.Settled(), 14f);
        Same(UnityEditor.Undo.steps, 4);
        rig.source.patch = "gone.yaml";
        Says(use("Reload", 1), "Error: ");
    }

    public static void Garbage()
    {
        Rig crate = new Rig("crate.yaml"), knobs = new Rig("knobs.yaml");
        crate.enable();
        knobs.enable();
        var block = new float[2 * 600];
        Action<int> tick = i =>
        {
            crate.source.Set("size", 1 + i % 3);
            crate.source.Fire("hit", 0.5f);
            crate.source.Play();
            crate.source.Instance.SendMidi(0x90, 60, 100);
            crate.validate();
            crate.update();
            crate.Play(block);
            knobs.source.SetPreset(crate.source.IsSilent || i % 2 == 0 ? "groß" : "small");
            knobs.Play(block);
        };
        tick(0);  // compiles the methods
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 200; ++i) tick(i);
        Same(GC.GetAllocatedBytesForCurrentThread() - before, 0L);
        var litter = new List<int>(1);
        Same(GC.GetAllocatedBytesForCurrentThread() - before > litter.Count, true);
    }
}
