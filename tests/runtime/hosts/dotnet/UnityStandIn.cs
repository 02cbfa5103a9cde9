// As much of UnityEngine and UnityEditor as the package uses, with the signatures of Unity's
// scripting reference. It records what is done to it.
using System;
using System.Collections.Generic;

namespace UnityEngine
{
    public class Object
    {
        public bool destroyed;
        public static void Destroy(Object target) { target.destroyed = true; }
    }

    public class MonoBehaviour : Object
    {
        public readonly AudioSource audioSource = new AudioSource();
        public T GetComponent<T>() => (T)(object)audioSource;
    }

    public sealed class AudioClip : Object
    {
        public float[] samples;
        public static AudioClip Create(string name, int length, int channels, int rate, bool stream) =>
            new AudioClip { samples = new float[length * channels] };
        public bool SetData(float[] data, int offset) { data.CopyTo(samples, offset); return true; }
    }

    public sealed class AudioSource : Object
    {
        public AudioClip clip { get; set; }
        public bool loop { get; set; }
        public bool isPlaying { get; private set; }
        public void Play() { isPlaying = true; }
        public void Stop() { isPlaying = false; }
    }

    public static class AudioSettings
    {
        public delegate void AudioConfigurationChangeHandler(bool deviceWasChanged);
        public static event AudioConfigurationChangeHandler OnAudioConfigurationChanged;
        public static int outputSampleRate { get; private set; } = 48000;

        public static void ChangeRate(int rate)
        {
            outputSampleRate = rate;
            OnAudioConfigurationChanged?.Invoke(true);
        }
    }

    public static class Application
    {
        public static string streamingAssetsPath { get; set; }
    }

    public static class Debug
    {
        public static readonly List<string> log = new List<string>();
        public static void LogWarning(object message, Object context = null) => log.Add("" + message);
        public static void LogError(object message, Object context = null) => log.Add("" + message);
    }

    public sealed class GUIContent
    {
        public readonly string text;
        public GUIContent(string text, string tooltip = "") { this.text = text; }
    }

    public static class GUILayout
    {
        // What is on the screen, and what the user does to the control of that label.
        public static readonly List<string> shown = new List<string>();
        public static readonly Dictionary<string, float> gestures = new Dictionary<string, float>();

        public static float Control(string label, string looks, float value)
        {
            shown.Add(label + ": " + looks);
            float chosen;
            if (!gestures.TryGetValue(label, out chosen)) return value;
            gestures.Remove(label);
            return chosen;
        }

        public static bool Button(string text) => Control(text, "button", 0) != 0;
        public static bool Button(GUIContent content) => Button(content.text);
    }

    public sealed class AddComponentMenu : Attribute { public AddComponentMenu(string name) { } }
    public sealed class DisallowMultipleComponent : Attribute { }
    public sealed class RequireComponent : Attribute { public RequireComponent(Type type) { } }
    public sealed class TooltipAttribute : Attribute { public TooltipAttribute(string text) { } }
}

namespace UnityEditor
{
    using UnityEngine;

    public sealed class CustomEditor : Attribute { public CustomEditor(Type type) { } }
    public enum MessageType { None, Info, Warning, Error }
    public sealed class SerializedProperty { }

    public sealed class SerializedObject
    {
        public void Update() { }
        public bool ApplyModifiedProperties() => false;
        public SerializedProperty FindProperty(string path) => new SerializedProperty();
    }

    public class Editor
    {
        public Object target { get; set; }
        public SerializedObject serializedObject { get; } = new SerializedObject();
        public virtual void OnInspectorGUI() { }
        protected static void DrawPropertiesExcluding(SerializedObject of, params string[] names) { }
    }

    public static class Undo
    {
        public static int steps;
        public static void RecordObject(Object target, string name) { ++steps; }
    }

    public static class PrefabUtility
    {
        public static void RecordPrefabInstancePropertyModifications(Object target) { }
    }

    public static class EditorGUI
    {
        public struct DisabledScope : IDisposable
        {
            public DisabledScope(bool disabled) { }
            public void Dispose() { }
        }
    }

    public static class EditorGUILayout
    {
        public static void DelayedTextField(SerializedProperty property) { }
        public static void HelpBox(string message, MessageType type) =>
            GUILayout.Control(type.ToString(), message, 0);
        public static float FloatField(GUIContent label, float value) =>
            GUILayout.Control(label.text, "" + value, value);
        public static float Slider(GUIContent label, float value, float left, float right) =>
            GUILayout.Control(label.text, $"{value} in {left} to {right}", value);
        public static int Popup(GUIContent label, int index, GUIContent[] options) =>
            (int)GUILayout.Control(label.text, index < 0 ? "" : options[index].text, index);
    }
}
