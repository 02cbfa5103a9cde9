// The inspector of a ThrumSource: a control for each of the patch's inputs.
using System;
using System.Linq;
using UnityEditor;
using UnityEngine;

namespace Thrum
{
    [CustomEditor(typeof(ThrumSource))]
    public sealed class ThrumSourceEditor : Editor
    {
        Patch loaded;
        string loadedName, failure;

        ThrumSource Source => (ThrumSource)target;

        public override void OnInspectorGUI()
        {
            serializedObject.Update();
            EditorGUILayout.DelayedTextField(serializedObject.FindProperty("patch"));
            DrawPropertiesExcluding(serializedObject, "m_Script", "patch", "preset", "inputs");
            serializedObject.ApplyModifiedProperties();

            if (GUILayout.Button("Reload"))
            {
                Unload();
                Source.Reload();
            }
            if (loadedName != Source.patch) Load();
            if (failure != null) EditorGUILayout.HelpBox(failure, MessageType.Error);
            if (loaded == null) return;
            if (loaded.About != "") EditorGUILayout.HelpBox(loaded.About, MessageType.None);
            if (loaded.Presets.Count > 0 || !string.IsNullOrEmpty(Source.preset)) DrawPresets();
            for (int i = 0; i < loaded.Inputs.Count; ++i) DrawInput(i);
            if (Source.inputs.Count > 0 && GUILayout.Button("Reset inputs"))
                Change(Source.inputs.Clear);
        }

        void DrawPresets()
        {
            string[] names = loaded.Presets.Select(each => each.Name).Prepend("").ToArray();
            int current = Array.IndexOf(names, Source.preset ?? "");
            GUIContent[] shown =
                names.Select(name => new GUIContent(name == "" ? "(defaults)" : name)).ToArray();
            int chosen = EditorGUILayout.Popup(new GUIContent("Preset"), current, shown);
            if (chosen == current) return;
            Change(() =>
            {
                Source.preset = names[chosen];
                Source.inputs.Clear();
            });
        }

        void DrawInput(int index)
        {
            PatchInput input = loaded.Inputs[index];
            bool hasUnit = input.Unit == "Hz" || input.Unit == "s";
            var label = new GUIContent(
                hasUnit ? input.Name + " (" + input.Unit + ")" : input.Name, input.About);
            float value = Source.ValueOf(loaded, index);
            float chosen = value;
            if (input.Type == InputType.Trigger)
            {
                using (new EditorGUI.DisabledScope(Source.Instance?.Patch != loaded))
                    if (GUILayout.Button(label)) Source.Fire(input.Name, value > 0 ? value : 1);
            }
            else if (input.Type == InputType.Choice)
            {
                GUIContent[] options = input.Options.Select(name => new GUIContent(name)).ToArray();
                chosen = EditorGUILayout.Popup(label, (int)value, options);
            }
            else if (input.Type == InputType.Number)
            {
                chosen = float.IsInfinity(input.Max - input.Min)
                    ? EditorGUILayout.FloatField(label, value)
                    : EditorGUILayout.Slider(label, value, input.Min, input.Max);
            }
            if (chosen == value || float.IsNaN(chosen) || float.IsInfinity(chosen)) return;
            Change(() =>
            {
                Source.inputs.RemoveAll(each => each.name == input.Name);
                Source.inputs.Add(new ThrumSource.InputValue { name = input.Name, value = chosen });
            });
        }

        void Change(Action edit)
        {
            Undo.RecordObject(Source, "Change Thrum Source");
            edit();
            PrefabUtility.RecordPrefabInstancePropertyModifications(Source);
            Source.Apply();
        }

        void Load()
        {
            Unload();
            loadedName = Source.patch;
            if (string.IsNullOrEmpty(loadedName)) return;
            try
            {
                // The rate is 0 where audio is turned off.
                int rate = AudioSettings.outputSampleRate;
                loaded = SharedPatches.Acquire(loadedName, rate > 0 ? rate : 48000);
            }
            catch (ThrumException error)
            {
                failure = error.Message;
            }
        }

        void Unload()
        {
            SharedPatches.Release(loaded);
            loaded = null;
            loadedName = failure = null;
        }

        void OnDisable() { Unload(); }
    }
}
