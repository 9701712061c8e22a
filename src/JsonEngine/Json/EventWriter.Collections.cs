using System.Runtime.CompilerServices;
using JsonEngine.Json;

namespace JsonEngine.CompilerServices;

public sealed partial class EventWriter
{
    /// <summary>Throws, where the process would otherwise end, when records that hold each other are nested without limit.</summary>
    public static void GuardRecursion()
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new JsonEngineException("The event is nested too deeply to be written. Does it hold itself?");
        }
    }

    /// <summary>
    /// Writes the string that an enum's member stands for. A number that is no member is written as it is, and fails validation.
    /// </summary>
    public void WriteChoice(int index, string[] choices)
    {
        if ((uint)index < (uint)choices.Length)
        {
            Write(choices[index]);
        }
        else
        {
            Write(index);
        }
    }

    /// <summary>Writes a value, or null.</summary>
    public void WriteNullable<T>(T? value, Action<EventWriter, T> write)
        where T : struct
    {
        if (value is { } present)
        {
            write(this, present);
        }
        else
        {
            WriteNull();
        }
    }

    /// <summary>Writes an array, or null.</summary>
    public void WriteList<T>(IReadOnlyList<T>? items, Action<EventWriter, T> writeItem)
    {
        if (items is null)
        {
            WriteNull();
            return;
        }

        int start = _length;
        for (int i = 0, count = items.Count; i < count; i++)
        {
            WriteByte((byte)',');
            writeItem(this, items[i]);
        }

        Enclose(start, (byte)'[', (byte)']');
    }

    /// <summary>Writes an object whose keys are data, or null.</summary>
    public void WriteMap<T>(IReadOnlyDictionary<string, T>? map, Action<EventWriter, T> writeValue)
    {
        if (map is null)
        {
            WriteNull();
            return;
        }

        int start = _length;
        WriteMembers(map, writeValue);
        EndObject(start);
    }

    /// <summary>Writes a map's entries as members of the object that is being written.</summary>
    public void WriteMembers<T>(IReadOnlyDictionary<string, T> map, Action<EventWriter, T> writeValue)
    {
        foreach (var (key, value) in new MapEntries<T>(map))
        {
            WriteByte((byte)',');
            Write(key);
            WriteByte((byte)':');
            writeValue(this, value);
        }
    }
}
