// Unity applies an AudioSource's volume, panning and distance before the filters on its object. So
// the source loops a clip of ones, and this filter multiplies what has become of them by the patch's
// sound. A patch with audio inputs is an effect on the source's own clip instead.
using System;
using System.Collections.Generic;
using System.Threading;
using UnityEngine;

namespace Thrum
{
    /// <summary>Plays a patch through the AudioSource of its object. For the main thread.</summary>
    [AddComponentMenu("Audio/Thrum Source")]
    [DisallowMultipleComponent]
    [RequireComponent(typeof(AudioSource))]
    public sealed class ThrumSource : MonoBehaviour
    {
        [Serializable]
        public struct InputValue
        {
            public string name;
            public float value;  // of a choice, the option's index
        }

        const double GlideSeconds = 0.02;

        [Tooltip("A patch under StreamingAssets, such as door/door.yaml.")]
        public string patch = "";
        [Tooltip("One of the patch's presets, or nothing for its defaults.")]
        public string preset = "";
        [Tooltip("Draws a new seed each time that the patch is loaded.")]
        public bool randomSeed = true;
        public int seed;
        [Tooltip("Fires the triggers when the component is enabled.")]
        public bool playOnEnable = true;
        /// <summary>The inputs that differ from the preset. Call Apply() after a change.</summary>
        public List<InputValue> inputs = new List<InputValue>();

        Instance instance;
        Instance playing;  // the same, except while the audio thread has taken it
        AudioClip ones, ownClip;
        bool ownLoop, changed, isEffect;
        string loadedName;
        float[] sent;  // for each input, the last value that the instance has taken

        /// <summary>Null while the component is disabled or its patch has failed to load.</summary>
        public Instance Instance => instance;
        public bool IsSilent => instance == null || instance.IsSilent;

        /// <summary>Fires every trigger, as a render does.</summary>
        public void Play()
        {
            if (instance == null) return;
            for (int i = 0; i < instance.Patch.Inputs.Count; ++i)
            {
                PatchInput input = instance.Patch.Inputs[i];
                if (input.Type != InputType.Trigger) continue;
                instance.Fire(i, ValueOf(instance.Patch, i));
            }
        }

        public void Fire(string trigger, float velocity = 1)
        {
            if (instance != null) instance.Fire(instance.FindInput(trigger), velocity);
        }

        /// <summary>Sets a choice, or a number, which glides there while the patch sounds.</summary>
        public void Set(string input, float value)
        {
            if (instance != null) Send(instance.FindInput(input), value);
            var entry = new InputValue { name = input, value = value };
            int index = IndexOf(input);
            if (index < 0) inputs.Add(entry);
            else inputs[index] = entry;
        }

        /// <summary>Goes to a preset, and forgets the values that were set.</summary>
        public void SetPreset(string name)
        {
            if (instance != null) instance.Patch.FindPreset(name);  // for its error
            preset = name;
            inputs.Clear();
            Apply();
        }

        /// <summary>Makes the sound follow the fields, after a script has changed them.</summary>
        public void Apply()
        {
            changed = false;
            if (loadedName != null && loadedName != patch) Reload();
            for (int i = 0; instance != null && i < sent.Length; ++i)
            {
                InputType type = instance.Patch.Inputs[i].Type;
                if (type == InputType.Number || type == InputType.Choice)
                    Send(i, ValueOf(instance.Patch, i));
            }
        }

        /// <summary>Starts afresh, with the patch as its file now stands.</summary>
        public void Reload()
        {
            if (loadedName == null) return;
            Unload();
            Load();
        }

        /// <summary>The value that the fields give to one of the patch's inputs.</summary>
        public float ValueOf(Patch loaded, int index)
        {
            PatchInput input = loaded.Inputs[index];
            float value = input.Default;
            for (int i = 0; i < loaded.Presets.Count; ++i)
            {
                PatchPreset each = loaded.Presets[i];
                if (each.Name == preset && !float.IsNaN(each.Values[index]))
                    value = each.Values[index];
            }
            int own = IndexOf(input.Name);
            if (own >= 0 && !float.IsNaN(inputs[own].value)) value = inputs[own].value;
            // A scene may have been saved with another version of the patch.
            return Math.Max(input.Min, Math.Min(input.Max, value));
        }

        int IndexOf(string input)
        {
            for (int i = 0; i < inputs.Count; ++i)
                if (inputs[i].name == input) return i;
            return -1;
        }

        void Send(int input, float value)
        {
            if (sent[input] == value) return;
            bool glides = instance.Patch.Inputs[input].Type == InputType.Number &&
                          !float.IsNaN(sent[input]) && !instance.IsSilent;
            int frames = (int)(GlideSeconds * instance.Patch.Rate);
            // The queue fills while Unity has culled the source; Update() then tries again.
            if (glides ? instance.Glide(input, value, frames) : instance.Set(input, value))
                sent[input] = value;
            else
                changed = true;
        }

        void Load()
        {
            loadedName = patch;
            if (string.IsNullOrEmpty(patch)) return;
            Patch loaded = null;
            try
            {
                loaded = SharedPatches.Acquire(patch, AudioSettings.outputSampleRate);
                if (!string.IsNullOrEmpty(preset)) loaded.FindPreset(preset);
                int drawn = randomSeed ? Guid.NewGuid().GetHashCode() : seed;
                instance = new Instance(loaded, unchecked((uint)drawn));
            }
            catch (ThrumException failure)
            {
                SharedPatches.Release(loaded);
                Debug.LogError(failure.Message, this);
                return;
            }
            sent = new float[loaded.Inputs.Count];
            for (int i = 0; i < sent.Length; ++i) sent[i] = float.NaN;
            inputs.Capacity = Math.Max(inputs.Capacity, inputs.Count + sent.Length);
            Apply();
            isEffect = loaded.AudioInputCount > 0;
            Volatile.Write(ref playing, instance);
            if (!isEffect) StartSource((int)loaded.Rate);
        }

        void StartSource(int rate)
        {
            var samples = new float[1024];
            for (int i = 0; i < samples.Length; ++i) samples[i] = 1;
            ones = AudioClip.Create("Thrum", samples.Length, 1, rate, false);
            ones.SetData(samples, 0);
            var source = GetComponent<AudioSource>();
            ownClip = source.clip;
            ownLoop = source.loop;
            source.clip = ones;
            source.loop = true;
            source.Play();
        }

        void Unload()
        {
            loadedName = null;
            if (instance == null) return;
            if (!isEffect)
            {
                var source = GetComponent<AudioSource>();
                source.Stop();
                source.clip = ownClip;
                source.loop = ownLoop;
                Destroy(ones);
            }
            // Waits out the block that is playing, so that the audio thread never frees or waits.
            while (Interlocked.Exchange(ref playing, null) == null) Thread.Yield();
            instance.Dispose();
            SharedPatches.Release(instance.Patch);
            instance = null;
        }

        void OnEnable()
        {
            AudioSettings.OnAudioConfigurationChanged += OnAudioConfigurationChanged;
            Load();
            if (playOnEnable) Play();
        }

        void OnDisable()
        {
            AudioSettings.OnAudioConfigurationChanged -= OnAudioConfigurationChanged;
            Unload();
        }

        // The rate may have changed, and Unity has dropped the clip.
        void OnAudioConfigurationChanged(bool deviceWasChanged) { Reload(); }

        void OnValidate() { changed = true; }

        void Update()
        {
            if (changed) Apply();
            string fault = instance?.Collect();
            if (fault != null) Debug.LogWarning(fault, this);
        }

        // On the audio thread.
        void OnAudioFilterRead(float[] data, int channels)
        {
            Instance taken = Interlocked.Exchange(ref playing, null);
            if (taken == null)
            {
                if (!isEffect) Array.Clear(data, 0, data.Length);
                return;
            }
            try
            {
                taken.Process(data, channels, data.Length / channels, !isEffect);
            }
            finally
            {
                Volatile.Write(ref playing, taken);
            }
        }
    }
}
