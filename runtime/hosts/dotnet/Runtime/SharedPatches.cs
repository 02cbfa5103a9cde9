using System.Collections.Generic;
using System.IO;
using UnityEngine;

namespace Thrum
{
    /// <summary>
    /// Loads each patch once, however many sources play it, and again after its file has changed.
    /// For the main thread.
    /// </summary>
    public static class SharedPatches
    {
        sealed class Entry
        {
            public string Key;
            public Patch Patch;
            public int Users;
        }

        static readonly List<Entry> entries = new List<Entry>();

        /// <summary>
        /// `name` is a file under StreamingAssets, or else whatever Patch takes. Each call needs a
        /// Release(). Throws ThrumException.
        /// </summary>
        public static Patch Acquire(string name, int rate)
        {
            bool isPath = name.IndexOfAny(Path.GetInvalidPathChars()) < 0;
            string asset = isPath ? Path.Combine(Application.streamingAssetsPath, name) : null;
            string path = File.Exists(asset) ? asset : name;
            long written = File.Exists(path) ? File.GetLastWriteTimeUtc(path).Ticks : 0;
            string key = rate + " " + written + " " + path;
            Entry entry = entries.Find(each => each.Key == key);
            if (entry == null)
            {
                entry = new Entry { Key = key, Patch = new Patch(path, rate) };
                entries.Add(entry);
                foreach (string warning in entry.Patch.Warnings) Debug.LogWarning(warning);
            }
            ++entry.Users;
            return entry.Patch;
        }

        public static void Release(Patch patch)
        {
            Entry entry = entries.Find(each => each.Patch == patch);
            if (entry == null || --entry.Users > 0) return;
            entries.Remove(entry);
            patch.Dispose();
        }
    }
}
